import { utf8Length } from "../../support/bytes.ts";
import { copyInto, inMemory, usable, within } from "../arguments.ts";
import { family } from "../define.ts";
import { cString, i32, looseBytesIn, looseBytesOut } from "../params.ts";
import { sharedUse } from "../shared-use.ts";

const ble = family("ble", { needs: "ble", deniedIn: { "1.5.8": -13 } });

const MAX_NAME_BYTES = 248;
const EVENT_HEADER_BYTES = 4;

const peripheral = sharedUse(
  (board) => board.ble,
  (radio) => radio.deinitialise(),
);

const HANDLE_ERRORS = { EINVAL: "a handle is out of range", ENOENT: "a handle was never created" };
const BUFFER_ERRORS = { ...HANDLE_ERRORS };

export const BLE = [
  ble({
    name: "ble_init",
    doc: "Starts the Bluetooth stack, which HID may be using too.",
    params: {},
    run(context) {
      const radio = peripheral(context);
      radio.initialised = true;
      radio.advertisedService = -1;
    },
  }),
  ble({
    name: "ble_deinit",
    doc: "Stops advertising, drops the central and forgets every service.",
    params: {},
    run: (context) => peripheral(context).deinitialise(),
  }),
  ble({
    name: "ble_set_local_name",
    doc: "Sets the name to advertise.",
    params: { name: cString },
    roles: { name: "sink" },
    errors: { ENOMEM: "it is over 248 bytes" },
    run(context, { name }) {
      within(utf8Length(name), 0, MAX_NAME_BYTES, "ENOMEM");
      peripheral(context).name = name;
    },
  }),
  ble({
    name: "ble_service_create",
    doc: "Declares a service by its 36-character UUID, and returns its handle.",
    params: { uuid128_str: cString },
    errors: { EINVAL: "a malformed UUID", ENOSPC: "there are 4 already" },
    run: (context, { uuid128_str }) => peripheral(context).gatt.createService(uuid128_str),
  }),
  ble({
    name: "ble_char_create",
    doc:
      "Declares a characteristic, and returns its handle. Properties: read 2, write without " +
      "response 4, write 8, notify 16, indicate 32.",
    params: { uuid128_str: cString, props: i32, max_len: i32 },
    errors: { EINVAL: "a malformed UUID, or a length outside 1 to 64", ENOSPC: "there are 8" },
    run: (context, { uuid128_str, props, max_len }) =>
      peripheral(context).gatt.createCharacteristic(uuid128_str, props & 0xff, max_len),
  }),
  ble({
    name: "ble_service_add_char",
    doc: "Puts a characteristic in a service.",
    params: { svc_h: i32, char_h: i32 },
    errors: { ...HANDLE_ERRORS, EBUSY: "the service has been added", ENOSPC: "it has 8" },
    run: (context, { svc_h, char_h }) => peripheral(context).gatt.attach(svc_h, char_h),
  }),
  ble({
    name: "ble_add_service",
    doc: "Makes a service visible to a central.",
    params: { svc_h: i32 },
    errors: HANDLE_ERRORS,
    run(context, { svc_h }) {
      peripheral(context).gatt.service(svc_h).registered = true;
    },
  }),
  ble({
    name: "ble_set_advertised_service",
    doc: "Chooses the service whose UUID is advertised. The handle is not checked.",
    params: { svc_h: i32 },
    run(context, { svc_h }) {
      peripheral(context).advertisedService = svc_h;
    },
  }),
  ble({
    name: "ble_advertise",
    doc: "Advertises until a central connects. Call it again after a disconnection.",
    params: {},
    errors: { EINVAL: "ble_init has not been called", EBUSY: "a central is connected" },
    run: (context) => peripheral(context).advertise(),
  }),
  ble({
    name: "ble_stop_advertise",
    doc: "Stops advertising.",
    params: {},
    run: (context) => peripheral(context).stopAdvertising(),
  }),
  ble({
    name: "ble_is_connected",
    doc: "1 while a central is connected, else 0.",
    params: {},
    run: ({ board }) => Number(board.ble.connected),
  }),
  ble({
    name: "ble_char_write",
    doc: "Sets a characteristic's value, and notifies a central that has subscribed. Returns 0.",
    params: { char_h: i32, data: looseBytesIn("len") },
    roles: { data: "sink" },
    errors: { ...BUFFER_ERRORS, EMSGSIZE: "the value is over its max_len" },
    run: (context, { char_h, data }) =>
      peripheral(context).setValue(char_h, usable(inMemory(data))),
  }),
  ble({
    name: "ble_char_read",
    doc: "Copies a characteristic's value, and returns the count.",
    params: { char_h: i32, buf: looseBytesOut("len") },
    errors: BUFFER_ERRORS,
    run: ({ board }, { char_h, buf }) =>
      copyInto(usable(inMemory(buf)), board.ble.gatt.characteristic(char_h).value),
  }),
  ble({
    name: "ble_event_pop",
    doc:
      "Returns 0 for none, 1 connected, 2 disconnected or 3 written, and writes u8 type, " +
      "u8 characteristic, u16 length and what data fits. The queue holds 16.",
    params: { buf: looseBytesOut("len") },
    errors: { EINVAL: "the buffer is under 4 bytes" },
    run({ board }, { buf }) {
      const target = usable(inMemory(buf), EVENT_HEADER_BYTES);
      const event = board.ble.events.shift();
      if (!event) return 0;
      copyInto(
        target,
        Uint8Array.of(event.kind, event.handle, event.data.length, 0, ...event.data),
      );
      return event.kind;
    },
  }),
];
