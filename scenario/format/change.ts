/** A change from the input log, as the step `change` writes it. */
import { payload } from "../../devices/sim/payload.ts";
import { MODULATIONS } from "../../devices/sim/radios/tuning.ts";
import { parseAppSync } from "../../manifest/parse-app.ts";
import type { App } from "../../manifest/types.ts";
import {
  type Change,
  type ChangeAction,
  type ChangeArguments,
  type Rectangle,
  STORAGE_AREAS,
} from "../../runtime/changes.ts";
import { encodeUtf8 } from "../../support/bytes.ts";
import {
  anything,
  between,
  type Check,
  converted,
  either,
  fields,
  flag,
  listOf,
  oneOf,
  refuse,
  text,
  whole,
} from "../../support/shape.ts";

const MAX_DATA_BYTES = 2 ** 22;
const MAX_RECTANGLES = 65_536;

/** An app that a scenario carries within it. `manifest` is the text of its sidecar. */
export interface WrittenApp {
  readonly file: string;
  readonly module: Uint8Array;
  readonly manifest?: string;
}

type WrittenArguments<Action extends ChangeAction> = {
  [Key in keyof ChangeArguments[Action]]: Key extends "app"
    ? WrittenApp
    : ChangeArguments[Action][Key];
};

export type WrittenChange = {
  [Action in ChangeAction]: { action: Action } & WrittenArguments<Action>;
}[ChangeAction];

const integer = whole(Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);
const count = whole(0, Number.MAX_SAFE_INTEGER);
const data = payload(0, MAX_DATA_BYTES);
const app = fields({ file: text, module: data, manifest: text }, "file", "module");
const named = fields({ name: text }, "name");
const none = fields({});
const PLACE = { area: oneOf(STORAGE_AREAS), path: text };

const figure = converted(listOf(integer, 5), (numbers, where) =>
  numbers.length === 5
    ? (numbers as unknown as Rectangle)
    : refuse(where, numbers, "four coordinates and a colour"),
);

const mode = fields(
  {
    direction: oneOf(["input", "output"] as const),
    pull: oneOf(["up", "down"] as const),
    activeLow: flag,
    initial: whole(0, 1) as Check<0 | 1>,
  },
  "direction",
);

const tuning = fields({
  frequency: count,
  power: integer,
  modulation: oneOf(MODULATIONS),
  bitrate: count,
  spreadingFactor: count,
  bandwidth: count,
  codingRate: count,
  syncWord: count,
});

const SHAPES: { readonly [Action in ChangeAction]: Check<WrittenArguments<Action>> } = {
  send: fields({ part: text, input: anything }, "part", "input"),
  "fail-allocations": fields({ on: flag }, "on"),
  "fail-call": fields({ name: text, fails: either(flag, count) }, "name", "fails"),
  reboot: none,
  "power-cut": none,
  "arm-power-cut": fields({ after: count }, "after"),
  install: fields({ app, name: text, replace: flag }, "app"),
  "run-once": fields({ app, name: text }, "app", "name"),
  uninstall: named,
  start: named,
  stop: named,
  restart: named,
  "auto-restart": fields({ name: text, enabled: flag }, "name", "enabled"),
  "write-memory": fields({ name: text, address: count, data }, "name", "address", "data"),
  fill: fields({ rectangles: listOf(figure, MAX_RECTANGLES) }, "rectangles"),
  line: fields({ segment: figure }, "segment"),
  brightness: fields({ percent: between(0, 100) }, "percent"),
  blank: fields({ blanked: flag }, "blanked"),
  "configure-pin": fields({ pin: integer, mode }, "pin", "mode"),
  "read-pin": fields({ pin: integer }, "pin"),
  "set-setting": fields({ key: text, value: text }, "key", "value"),
  "delete-setting": fields({ key: text }, "key"),
  "tune-radio": fields({ tuning }, "tuning"),
  "send-packet": fields({ data }, "data"),
  "receive-packet": none,
  "upload-firmware": fields({ version: text, delayMillis: count }, "version", "delayMillis"),
  "confirm-firmware": none,
  "roll-back-firmware": none,
  "replace-file": fields({ ...PLACE, data }, "area", "path", "data"),
  "write-file": fields({ ...PLACE, data, offset: integer }, "area", "path", "data"),
  "truncate-file": fields({ ...PLACE, length: integer }, "area", "path", "length"),
  "make-folder": fields(PLACE, "area", "path"),
  "remove-file": fields(PLACE, "area", "path"),
};

/** Reads one action with its arguments, such as `{ restart: { name: clock } }`. */
export const readChange: Check<WrittenChange> = converted(fields(SHAPES), (actions, where) => {
  const [first, second] = Object.entries(actions);
  if (!first || second) return refuse(where, actions, "exactly one action");
  return { action: first[0], ...first[1] } as WrittenChange;
});

/** Parses the app that a change carries, if any. */
export function changeOf(written: WrittenChange, firmware?: string): Change {
  return "app" in written ? { ...written, app: appOf(written.app, firmware) } : written;
}

/** Parses leniently, because the recorded run may have done so, and had accepted the app. */
export function appOf({ file, module, manifest }: WrittenApp, firmware?: string): App {
  const sidecar = manifest === undefined ? undefined : encodeUtf8(manifest);
  return parseAppSync(module, file, { sidecar, firmware, lenient: true });
}
