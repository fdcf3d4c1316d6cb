/** `matter_*`, as in the firmware's `akira_matter_api.c` and `akira_matter_ipc.c` of release 1.7. */
import { formatAddress } from "../../devices/sim/payload.ts";
import type { Matter } from "../../devices/sim/system/matter.ts";
import type { MatterMessage } from "../../devices/sim/system/matter-inbox.ts";
import {
  EUI64_BYTES,
  FRAME_BYTES,
  MAX_PASSCODE_BYTES,
} from "../../devices/sim/system/matter-inputs.ts";
import { utf8Length, viewOf } from "../../support/bytes.ts";
import { scoped } from "../../support/scoped.ts";
import { copyInto } from "../arguments.ts";
import type { CallingApp, Context } from "../context.ts";
import { family } from "../define.ts";
import { writeCString } from "../memory.ts";
import { bytesIn, bytesOut, cString, i32, intOut, structIn, structOut } from "../params.ts";
import { sleep, type Wait, waitFor } from "../wait.ts";

/** The family has error numbers of its own. */
const [NO_COPROCESSOR, TIMED_OUT, INVALID, DENIED, IO_ERROR] = [-1, -2, -3, -4, -5];

const matter = family("matter", { needs: "matter", denied: DENIED, since: "1.6.5" });

const REQUEST_TIMEOUT_MICROS = 3_000_000;
const MAX_CLUSTERS = 8;
const MAX_ENDPOINTS_OF_AN_APP = 8;
/** A report's frame also has its endpoint, cluster, attribute and length. */
const MAX_REPORT_BYTES = FRAME_BYTES - 10;
/** The codes of Matter's test device, whose passcode is 20202021. */
const PAIRING_CODES = { qr: "MT:Y.K9042C00KA0648G00", manual: "3497-011-2332" };

const EUI64 = structIn(EUI64_BYTES);

/** The running apps that have used the co-processor, each with the endpoints that it added. */
const usersOf = scoped((_: Matter) => new Map<CallingApp, number[]>());

/** Returns the app's endpoints. What waits in the queue is dropped when the last user ends. */
function join({ app, board }: Context): number[] {
  const users = usersOf(board.matter);
  const endpoints = users.get(app) ?? [];
  if (users.has(app)) return endpoints;
  users.set(app, endpoints);
  app.onExit(() => {
    users.delete(app);
    if (users.size === 0) board.matter.inbox.clear();
  });
  return endpoints;
}

function isWithin(value: number, min: number, max: number): boolean {
  return value >= min && value <= max;
}

function writeInt(target: Uint8Array, value: number): void {
  viewOf(target).setInt32(0, value, true);
}

function refuse({ app }: Context, why: string, remedy?: string): number {
  app.warn("matter-refused", `${why}, so the call returns ${IO_ERROR}`, remedy);
  return IO_ERROR;
}

/** Asks the co-processor, which runs `answer` if it is in order. */
function request(context: Context, answer: (part: Matter) => number | Wait): number | Wait {
  const { board, clock } = context;
  join(context);
  switch (board.matter.coprocessor) {
    case "absent":
      return NO_COPROCESSOR;
    case "silent":
      return sleep(clock, REQUEST_TIMEOUT_MICROS, TIMED_OUT);
    case "failing":
      return IO_ERROR;
    case "ready":
      return answer(board.matter);
  }
}

function requestOfDevice(
  context: Context,
  eui64: Uint8Array,
  act: (part: Matter) => void,
): number | Wait {
  return request(context, (part) => {
    if (!part.fabric.isMember(eui64)) {
      const why = `the Matter device ${formatAddress(eui64)} is not commissioned`;
      return refuse(
        context,
        why,
        "Call matter_commission, or list it with commissioned: true in the matter step.",
      );
    }
    if (!part.fabric.isInRange(eui64))
      return sleep(context.clock, REQUEST_TIMEOUT_MICROS, TIMED_OUT);
    act(part);
    return 0;
  });
}

/** Both polls take from one queue, so either can be handed the other's kind of message. */
function poll(
  context: Context,
  timeoutMs: number,
  kind: MatterMessage["kind"],
  deliver: (message: MatterMessage) => number,
): number | Wait {
  const { app, board, clock } = context;
  join(context);
  if (board.matter.coprocessor === "absent") return NO_COPROCESSOR;
  return waitFor(clock, timeoutMs, TIMED_OUT, () => {
    const message = board.matter.inbox.take();
    if (message && message.kind !== kind) {
      app.warn(
        "data-dropped",
        `a poll for a Matter ${kind} took a ${message.kind} from the one queue, which is lost, as on a device`,
        "Let a board be a controller or an accessory, and not both.",
      );
    }
    return message && deliver(message);
  });
}

const CODES = "-1 is no co-processor, -2 a timeout, -3 a bad argument and -5 a refusal.";

// Firmware 1.6.5 registered the first four with more parameters than its SDK passes.
export const MATTER = [
  matter({
    name: "matter_commission",
    doc: `Adds the device with this passcode of 1 to 15 bytes to the fabric, and writes its 8-byte address. In this family ${CODES}`,
    params: { passcode: cString, eui64_out: structOut(EUI64_BYTES) },
    olderParams: { passcode: cString, eui64_out: bytesOut("eui64_len") },
    run(context, { passcode, eui64_out }) {
      if (utf8Length(passcode) > MAX_PASSCODE_BYTES || eui64_out.length < EUI64_BYTES)
        return INVALID;
      return request(context, ({ fabric }) => {
        const eui64 = passcode ? fabric.commission(passcode) : undefined;
        if (!eui64) {
          const why = "no Matter device with that passcode waits to be commissioned";
          return refuse(context, why, "List one under devices in the matter step.");
        }
        eui64_out.set(eui64);
        return 0;
      });
    },
  }),
  matter({
    name: "matter_send",
    doc: "Sends 1 to 248 bytes to a commissioned device. One that is out of range gives -2 after 3 s.",
    params: { eui64: EUI64, payload: bytesIn("len") },
    olderParams: { eui64: bytesIn("eui64_len"), payload: bytesIn("len"), unused: i32 },
    roles: { payload: "sink" },
    run(context, { eui64, payload }) {
      const isValid =
        eui64.length === EUI64_BYTES && isWithin(payload.length, 1, FRAME_BYTES - EUI64_BYTES);
      if (!isValid) return INVALID;
      return requestOfDevice(context, eui64, ({ fabric }) => fabric.send(eui64, payload));
    },
  }),
  matter({
    name: "matter_subscribe",
    doc: "Follows a device's attribute, from 0 to 65535. Its present value is reported first.",
    params: { eui64: EUI64, attr_id: i32 },
    olderParams: { eui64: bytesIn("eui64_len"), attr_id: i32 },
    run(context, { eui64, attr_id }) {
      if (eui64.length !== EUI64_BYTES || !isWithin(attr_id, 0, 0xffff)) return INVALID;
      return requestOfDevice(context, eui64, ({ fabric }) => fabric.subscribe(eui64, attr_id));
    },
  }),
  matter({
    name: "matter_poll",
    doc:
      "Takes the oldest of 4 waiting reports, and returns the bytes copied, at most 64, or -2 if none came " +
      "in time. A negative timeout waits for ever. A command reads as a report from address 0.",
    params: {
      src_eui64: structOut(EUI64_BYTES),
      attr_id: intOut,
      buf: bytesOut("buf_len"),
      timeout_ms: i32,
    },
    olderParams: {
      src_eui64: bytesOut("eui64_len"),
      attr_id: intOut,
      unused: i32,
      buf: bytesOut("buf_len"),
      alsoUnused: i32,
      timeout_ms: i32,
    },
    run(context, { src_eui64, attr_id, buf, timeout_ms }) {
      if (buf.length === 0 || src_eui64.length < EUI64_BYTES) return INVALID;
      return poll(context, timeout_ms, "report", (message) => {
        const report = message.kind === "report" ? message : undefined;
        src_eui64.set(report?.eui64 ?? new Uint8Array(EUI64_BYTES));
        writeInt(attr_id, report?.attribute ?? 0);
        return copyInto(buf, message.data);
      });
    },
  }),
  matter({
    name: "matter_endpoint_add",
    doc: "Adds a local endpoint with 1 to 8 clusters of a u32 each, and returns its number. An app may add 8.",
    params: { device_type: i32, clusters: { ...bytesIn("n_clusters"), itemType: "uint32_t" } },
    run(context, { device_type, clusters }) {
      const count = clusters.length;
      if (!isWithin(device_type, 0, 0xffff) || !isWithin(count, 1, MAX_CLUSTERS)) return INVALID;
      // The signature makes WAMR check that many bytes, but it is a count of words.
      const words = context.app.memory.view(clusters.byteOffset, 4 * count);
      const ids = Array.from({ length: count }, (_, index) => words.getUint32(4 * index, true));
      const owned = join(context);
      if (owned.length === MAX_ENDPOINTS_OF_AN_APP) return INVALID;
      return request(context, ({ accessory }) => {
        const endpoint = accessory.addEndpoint(device_type, ids);
        if (!endpoint)
          return refuse(context, "the board has no Matter endpoint left until it reboots");
        owned.push(endpoint);
        return endpoint;
      });
    },
  }),
  matter({
    name: "matter_report_attr",
    doc: "Reports 1 to 246 bytes as a local attribute's value. Another running app's endpoint gives -4.",
    params: { endpoint: i32, cluster: i32, attr: i32, val: bytesIn("len") },
    roles: { val: "sink" },
    run(context, { endpoint, cluster, attr, val }) {
      if (!isWithin(endpoint, 0, 0xff) || !isWithin(val.length, 1, 0xff)) return INVALID;
      for (const [user, endpoints] of usersOf(context.board.matter)) {
        if (user !== context.app && endpoints.includes(endpoint)) return DENIED;
      }
      return request(context, ({ accessory }) => {
        if (val.length > MAX_REPORT_BYTES) {
          return refuse(context, `a Matter attribute has over ${MAX_REPORT_BYTES} bytes`);
        }
        const path = { cluster: cluster >>> 0, attribute: attr >>> 0 };
        if (accessory.report(endpoint, path, val)) return 0;
        return refuse(
          context,
          `there is no Matter endpoint ${endpoint} with the cluster ${path.cluster}`,
        );
      });
    },
  }),
  matter({
    name: "matter_cmd_poll",
    doc:
      "Takes the oldest of 4 waiting commands, and returns the bytes copied, at most 64, or -2 if none came " +
      "in time. A negative timeout waits for ever. A report is dropped, and gives -2 at once.",
    params: {
      endpoint: intOut,
      cluster: intOut,
      cmd: intOut,
      buf: bytesOut("buf_len"),
      timeout_ms: i32,
    },
    run(context, { endpoint, cluster, cmd, buf, timeout_ms }) {
      if (buf.length === 0) return INVALID;
      return poll(context, timeout_ms, "command", (message) => {
        if (message.kind !== "command") return TIMED_OUT;
        writeInt(endpoint, message.endpoint);
        writeInt(cluster, message.cluster);
        writeInt(cmd, message.command);
        return copyInto(buf, message.data);
      });
    },
  }),
  matter({
    name: "matter_open_pairing",
    doc: "Lets a controller adopt the board for up to 65535 seconds. 0 stands for 300.",
    params: { timeout_sec: i32 },
    run(context, { timeout_sec }) {
      if (!isWithin(timeout_sec, 0, 0xffff)) return INVALID;
      return request(context, ({ accessory }) => {
        accessory.openPairing(timeout_sec);
        return 0;
      });
    },
  }),
  matter({
    name: "matter_get_pairing",
    doc: "Writes the QR text and the manual code for pairing. Each is cut to fit, and ends in a NUL.",
    params: { qr: bytesOut("qr_len"), manual: bytesOut("manual_len") },
    run(context, { qr, manual }) {
      if (qr.length === 0 || manual.length === 0) return INVALID;
      return request(context, () => {
        writeCString(qr, PAIRING_CODES.qr);
        writeCString(manual, PAIRING_CODES.manual);
        return 0;
      });
    },
  }),
];
