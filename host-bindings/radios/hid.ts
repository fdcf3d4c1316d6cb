import { DeviceError, ERRNO } from "../../devices/errno.ts";
import { HID_TRANSPORTS, MAX_REPORT_BYTES } from "../../devices/sim/radios/hid.ts";
import { copyInto, usable, within } from "../arguments.ts";
import type { Context } from "../context.ts";
import { family, type HostFunction } from "../define.ts";
import { i32, looseBytesIn, looseBytesOut } from "../params.ts";
import { sharedUse } from "../shared-use.ts";

export const hid = family("hid", { needs: "hid" });

export const hidOf = sharedUse(
  (board) => board.hid,
  (device) => device.reset(),
);

/** The errors of every call that sends a report. */
export const REPORT_ERRORS = {
  ENODEV: "there is no transport",
  EINVAL: "HID is not enabled, or an argument is out of range",
  ENOTCONN: "no computer is connected",
};

const TRANSPORT_ERRORS = { EINVAL: "an argument is out of range", ENODEV: "the transport is 0" };
const BUSY = { EBUSY: "HID is enabled already" };
const OUTSIDE = { EFAULT: "the buffer is outside memory" };

function setTransport(context: Context, number: number): void {
  const transport = HID_TRANSPORTS[within(number, 0, HID_TRANSPORTS.length) - 1];
  if (!transport) throw new DeviceError("ENODEV");
  hidOf(context).transport = transport;
}

function receiver(kind: "raw" | "fido", what: string): HostFunction {
  return hid({
    name: `hid_${kind}_recv`,
    since: "1.6.5",
    doc: `Takes the oldest ${what} that the computer sent, and returns the bytes copied.`,
    params: { buf: looseBytesOut("len") },
    errors: { EAGAIN: "there is none", EINVAL: "there is no room", ...OUTSIDE },
    run(context, { buf }) {
      const target = usable(buf);
      const report = hidOf(context).incoming[kind].shift();
      return report ? copyInto(target, report) : -ERRNO.EAGAIN;
    },
  });
}

export const HID = [
  hid({
    name: "hid_init",
    doc: "Sets the transport and the device types, and enables HID.",
    params: { transport: i32, types: i32 },
    errors: { ...TRANSPORT_ERRORS, ...BUSY },
    run(context, { transport, types }) {
      within(types, 1, 7);
      setTransport(context, transport);
      hidOf(context).setTypes(types);
      hidOf(context).enable();
    },
  }),
  hid({
    name: "hid_set_transport",
    doc: "Chooses 1 BLE, 2 USB or 3 simulated. Here all three lead to the simulated computer.",
    params: { transport: i32 },
    errors: TRANSPORT_ERRORS,
    run: (context, { transport }) => setTransport(context, transport),
  }),
  hid({
    name: "hid_set_device_types",
    doc: "Says what the board is: any of keyboard 1, gamepad 2 and mouse 4.",
    params: { types: i32 },
    errors: { EINVAL: "no type is given", ...BUSY },
    run: (context, { types }) => hidOf(context).setTypes(within(types, 1, Infinity)),
  }),
  hid({
    name: "hid_enable",
    doc: "Enables HID, over USB unless a transport was chosen.",
    params: {},
    run: (context) => hidOf(context).enable(),
  }),
  hid({
    name: "hid_disable",
    doc: "Disables HID. The computer lets go of all that was held.",
    params: {},
    run: (context) => hidOf(context).disable(),
  }),
  hid({
    name: "hid_is_connected",
    doc: "1 while HID is enabled and a computer is connected, else 0.",
    params: {},
    run: ({ board }) => Number(board.hid.connected),
  }),
  hid({
    name: "hid_send_raw_report",
    doc: "Sends a report of 1 to 64 bytes as it is.",
    params: { report_id: i32, data: looseBytesIn("len") },
    roles: { data: "sink" },
    errors: { ...REPORT_ERRORS, ...OUTSIDE },
    run(context, { report_id, data }) {
      const report = usable(data, 1, MAX_REPORT_BYTES);
      hidOf(context).computer.raw(report_id & 0xff, report);
    },
  }),
  hid({
    name: "hid_fido_send",
    since: "1.6.5",
    doc: "Sends a FIDO packet of 1 to 64 bytes.",
    params: { buf: looseBytesIn("len") },
    roles: { buf: "sink" },
    errors: { ...REPORT_ERRORS, ...OUTSIDE },
    run(context, { buf }) {
      const packet = usable(buf, 1, MAX_REPORT_BYTES);
      hidOf(context).computer.fido(packet);
    },
  }),
  receiver("raw", "raw report"),
  receiver("fido", "FIDO packet"),
];
