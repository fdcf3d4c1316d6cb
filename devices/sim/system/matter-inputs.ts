import {
  duration,
  fields,
  flag,
  listOf,
  oneOf,
  type ValueOf,
  whole,
  words,
} from "../../../support/shape.ts";
import { hexId, payload } from "../payload.ts";

/** The most that one frame to or from the co-processor carries. */
export const FRAME_BYTES = 256;
export const EUI64_BYTES = 8;
export const MAX_PASSCODE_BYTES = 15;
export const MAX_ENDPOINT = 255;

const MAX_LISTED = 64;

export const id32 = whole(0, 2 ** 32 - 1);
const attribute = whole(0, 0xffff);
const eui64 = hexId(EUI64_BYTES);
/** A frame also has the address and the attribute's number. */
const data = payload(0, FRAME_BYTES - EUI64_BYTES - 2);

const readDevice = fields(
  {
    eui64,
    passcode: words(MAX_PASSCODE_BYTES),
    /** It is on the fabric already, as after an earlier run. */
    commissioned: flag,
    attributes: listOf(fields({ attribute, data }, "attribute", "data"), MAX_LISTED),
    /** An attribute takes a value when the app has sent exactly `when`, or anything if that is left out. */
    replies: listOf(
      fields(
        { when: payload(1, FRAME_BYTES - EUI64_BYTES), attribute, data, after: duration },
        "attribute",
        "data",
      ),
      MAX_LISTED,
    ),
  },
  "eui64",
);

export const COPROCESSOR_STATES = ["ready", "absent", "silent", "failing"] as const;

export const readMatterInput = fields({
  coprocessor: oneOf(COPROCESSOR_STATES),
  /** The devices in range, in place of those before. */
  devices: listOf(readDevice, MAX_LISTED),
  /** A device's attribute changes. */
  report: fields({ eui64, attribute, data }, "eui64", "attribute", "data"),
  /** Whether a controller has adopted the board, as before this run. */
  paired: flag,
  /** A controller tries to adopt the board now. */
  pair: flag,
  /** The controller commands one of the board's endpoints. */
  command: fields(
    { endpoint: whole(1, MAX_ENDPOINT), cluster: id32, command: id32, data },
    "cluster",
    "command",
  ),
});

export type MatterInput = ValueOf<typeof readMatterInput>;
export type DeviceInput = ValueOf<typeof readDevice>;
