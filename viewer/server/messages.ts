import { AkiraError } from "../../support/errors.ts";
import { isRecord } from "../../support/json.ts";
import {
  between,
  type Check,
  fields,
  flag,
  oneOf,
  orNull,
  refuse,
  whole,
  words,
} from "../../support/shape.ts";
import { type FromPage, type PageInputs, SPEEDS } from "../protocol.ts";

export const MAX_MESSAGE_BYTES = 4096;

const name = words(64);
/** Each part checks its own range. */
const index = whole(0, 0xffff);
const text = fields({ data: words(1024) }, "data");

const INPUTS: { readonly [Part in keyof PageInputs]: Check<PageInputs[Part]> } = {
  buttons: fields({ button: name, pressed: flag }, "button", "pressed"),
  touch: fields({ pressed: flag, x: index, y: index }, "pressed"),
  sensors: fields({ name, value: between(-1e9, 1e9) }, "name", "value"),
  gpio: fields({ pin: index, level: orNull(whole(0, 1)) }, "pin", "level"),
  adc: fields({ channel: index, value: index }, "channel", "value"),
  dial: fields({ value: index }, "value"),
  uart: text,
  rf: text,
  mesh: text,
};

const readPart = oneOf(Object.keys(INPUTS) as (keyof PageInputs)[]);
const readEnvelope = fields({ part: readPart, input: (value) => value }, "part", "input");
const app = fields({ app: words(255) }, "app");
const nothing = fields({});

const BODIES: Readonly<Record<FromPage["type"], Check<object>>> = {
  input(value, where) {
    const { part, input } = readEnvelope(value, where);
    return { part, input: INPUTS[part](input, part) };
  },
  seen: fields({ what: oneOf(["frame", "status"]) }, "what"),
  pause: nothing,
  resume: nothing,
  step: nothing,
  restart: nothing,
  film: nothing,
  start: app,
  stop: app,
  speed: fields({ speed: between(Math.min(...SPEEDS), Math.max(...SPEEDS)) }, "speed"),
  grant: fields({ capability: name, granted: flag }, "capability", "granted"),
  trace: fields({ filter: orNull(words(800)) }, "filter"),
};

const readType = oneOf(Object.keys(BODIES) as FromPage["type"][]);

/** Refuses with an `AkiraError` whatever the page's own code would not send. */
export function readMessage(json: string): FromPage {
  const value = parse(json);
  if (!isRecord(value)) refuse("A message", value, "an object");
  const { type: written, ...body } = value;
  const type = readType(written, "A message's type");
  return { type, ...BODIES[type](body, type) } as FromPage;
}

function parse(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    throw new AkiraError("A message is not JSON");
  }
}
