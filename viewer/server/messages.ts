import { peripheralNamed } from "../../devices/board.ts";
import { MAX_CHANGES_BEFORE_CUT } from "../../devices/power-supply.ts";
import { AkiraError } from "../../support/errors.ts";
import { isRecord } from "../../support/json.ts";
import {
  anything,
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
import { DRIVEN_PARTS, type FromPage, SPEEDS } from "../protocol.ts";

const name = words(64);
const readInput = fields({ part: oneOf(DRIVEN_PARTS), input: anything }, "part", "input");
const readForm = fields({ part: words(255), input: anything }, "part", "input");
const app = fields({ app: words(255) }, "app");
const nothing = fields({});

const BODIES: Readonly<Record<FromPage["type"], Check<object>>> = {
  input(value, where) {
    const message = readInput(value, where);
    peripheralNamed(message.part)?.input?.(message.input, message.part);
    return message;
  },
  form(value, where) {
    const message = readForm(value, where);
    const hasOwnPanel = peripheralNamed(message.part)?.panel === "own";
    return hasOwnPanel ? refuse("form.part", message.part, "one with a plain panel") : message;
  },
  seen: fields({ what: oneOf(["frame", "status"]) }, "what"),
  pause: nothing,
  resume: nothing,
  step: nothing,
  restart: nothing,
  film: nothing,
  seek: fields({ micros: whole(0, Number.MAX_SAFE_INTEGER) }, "micros"),
  skip: fields({ to: oneOf(["frame", "mark"]), way: oneOf(["back", "on"]) }, "to", "way"),
  hurry: nothing,
  continue: nothing,
  "power-cut": nothing,
  "arm-power-cut": fields({ after: whole(0, MAX_CHANGES_BEFORE_CUT) }, "after"),
  start: app,
  stop: app,
  speed: fields({ speed: between(Math.min(...SPEEDS), Math.max(...SPEEDS)) }, "speed"),
  grant: fields({ capability: name, granted: flag }, "capability", "granted"),
  "device-time": fields({ on: flag }, "on"),
  trace: fields({ filter: orNull(words(800)) }, "filter"),
};

const readType = oneOf(Object.keys(BODIES) as FromPage["type"][]);

/** Parses a page's message. Throws an `AkiraError` for any that the page's own code would not send. */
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
