/** A part's panel as data, made from its input's shape and its state. The viewer's page draws it. */
import { AkiraError } from "../support/errors.ts";
import { isRecord } from "../support/json.ts";
import { isShape, type Schema, typesOf } from "../support/shape.ts";
import { shortened } from "../support/text.ts";
import { type Parts, peripheralNamed } from "./board.ts";
import type { Part } from "./context.ts";
import { DeviceError } from "./errno.ts";
import { isUsed, type Peripheral } from "./peripheral.ts";
import { excerptOf } from "./sim/payload.ts";

const MAX_READINGS = 24;
const MAX_CHARACTERS = 200;
const MAX_DEPTH = 5;
/** A form of up to this many fields shows them all at once. */
const SHORT_FORM = 3;

/** A key of both the input and the state: it shows the state, and a change is sent at once. */
export interface Control {
  readonly key: string;
  readonly schema: Schema;
  readonly value: boolean | number | string | null;
}

export interface FormField {
  /** Null stands for the whole input, where that has no known keys. */
  readonly key: string | null;
  readonly schema: Schema;
  /** The field is hidden until the user asks for more. */
  readonly isFolded: boolean;
}

export type Reading = readonly [label: string, text: string];

export interface PanelData {
  readonly part: string;
  readonly title: string;
  readonly doc?: string;
  readonly controls: readonly Control[];
  /** The rest of the state. */
  readonly readings: readonly Reading[];
  /** The rest of the input. */
  readonly fields: readonly FormField[];
  /** The part has events, which are listed under Traffic. */
  readonly hasTraffic: boolean;
}

/**
 * Returns a panel for each peripheral that these imports reach and that has none of its own, and for
 * each of a provider's parts.
 */
export function plainPanels(parts: Parts, imports: readonly string[]): PanelData[] {
  return Object.entries<Part>({ ...parts }).flatMap(([name, part]) => {
    const declared = peripheralNamed(name);
    if (!declared) return part.accept || part.state ? [panelOf(name, part)] : [];
    return declared.panel !== "own" && isUsed(declared, imports)
      ? [panelOf(name, part, declared)]
      : [];
  });
}

function panelOf(name: string, part: Part, declared?: Peripheral): PanelData {
  const { title = name, summary } = typeof declared?.panel === "object" ? declared.panel : {};
  const shape = isShape(part.input) ? part.input : declared?.input;
  const schema = shape?.schema ?? {};
  const state = stateOf(() => (summary ? summary(part) : part.state?.()));
  const controls = isRecord(state) ? controlsOf(schema, state) : [];
  const isFree = ([key]: [string, unknown]): boolean => !controls.some((each) => each.key === key);
  const rest = isRecord(state) ? Object.fromEntries(Object.entries(state).filter(isFree)) : state;
  const bare = typeof declared?.step === "object" ? declared.step.bare : undefined;
  const fields = schema.properties
    ? fieldsOf(Object.entries(schema.properties).filter(isFree), [bare, ...(schema.required ?? [])])
    : [{ key: null, schema, isFolded: false }];
  return {
    part: name,
    title,
    doc: declared?.doc,
    controls,
    readings: readingsOf(rest),
    fields: part.accept ? fields : [],
    hasTraffic: declared?.events !== undefined,
  };
}

/** A provider's `state` can fail, which must not take the other panels with it. */
function stateOf(look: () => unknown): unknown {
  try {
    return look();
  } catch (error) {
    if (error instanceof AkiraError || error instanceof DeviceError)
      return { error: error.message };
    throw error;
  }
}

function controlsOf(
  { properties = {}, required = [] }: Schema,
  state: Record<string, unknown>,
): Control[] {
  return Object.entries(properties).flatMap(([key, schema]) => {
    const value = state[key];
    const types = typesOf(schema);
    const fits =
      (typeof value === "boolean" && types.includes("boolean")) ||
      (typeof value === "number" && schema.minimum !== undefined) ||
      ((typeof value === "string" || value === null) && schema.examples !== undefined);
    return fits && required.every((each) => each === key) ? [{ key, schema, value }] : [];
  });
}

function fieldsOf(
  entries: [string, Schema][],
  chief: readonly (string | undefined)[],
): FormField[] {
  const isLong = entries.length > SHORT_FORM && entries.some(([key]) => chief.includes(key));
  return entries.map(([key, schema]) => ({
    key,
    schema,
    isFolded: isLong && !chief.includes(key),
  }));
}

function readingsOf(state: unknown): Reading[] {
  const readings: Reading[] = [];
  for (const [label, text] of leavesOf(state, [])) {
    if (readings.length === MAX_READINGS) return [...readings, ["…", "and more"]];
    readings.push([shortened(label, MAX_CHARACTERS), text]);
  }
  return readings;
}

/** Lazy, so that a large state costs only what is shown of it. */
function* leavesOf(value: unknown, path: readonly string[]): Generator<Reading> {
  const label = path.join(".") || "state";
  if (value === undefined) return;
  if (typeof value !== "object" || value === null) {
    yield [label, wordsFor(value)];
  } else if (value instanceof Uint8Array) {
    yield [label, excerptOf(value)];
  } else if (Array.isArray(value) && value.every((each) => typeof each !== "object")) {
    yield [
      label,
      shortened(value.slice(0, MAX_CHARACTERS).map(wordsFor).join(", "), MAX_CHARACTERS) || "none",
    ];
  } else if (path.length === MAX_DEPTH) {
    yield [label, "…"];
  } else {
    const { hex, text } = value as Record<string, unknown>;
    const isBytes = typeof hex === "string" && typeof text === "string";
    for (const [key, each] of Object.entries(value)) {
      if (!isBytes || (key !== "hex" && key !== "text")) yield* leavesOf(each, [...path, key]);
    }
    if (isBytes) yield [label, excerptOf(hex)];
  }
}

/** Of long text the end is kept, since that is the newest of what was typed or written. */
function wordsFor(value: unknown): string {
  if (typeof value === "boolean") return value ? "yes" : "no";
  const text = String(value ?? "none");
  return text.length > MAX_CHARACTERS ? `…${text.slice(-MAX_CHARACTERS)}` : text;
}
