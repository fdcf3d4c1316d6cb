import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { stringify } from "yaml";
import { AkiraError } from "../../index.ts";
import { loadScenario } from "../../scenario/format/load.ts";
import { perform } from "../../scenario/perform.ts";
import { parseSensorLog } from "../../scenario/sensor-log/read.ts";
import { STEP_KINDS } from "../../scenario/steps/index.ts";
import { scratch } from "../support/cli.ts";
import { fuzz } from "../support/fuzz.ts";
import { app } from "./support.ts";

const refusal = (error) => {
  if (!(error instanceof AkiraError)) throw error;
};

const pieces = (...choices) =>
  fc
    .array(fc.oneof(fc.constantFrom(...choices), fc.string({ maxLength: 2 })), { size: "medium" })
    .map((parts) => parts.join(""));

test("a recording gives finite values in order, or a clear refusal", async () => {
  const cell = fc.oneof(
    fc.constantFrom(
      "0",
      "1",
      "2,5",
      "1e400",
      "1.013",
      "10:00:00",
      "31/02/2025",
      "2025-01-01 10:00",
      "",
      "nan",
      "5 F",
    ),
    pieces("1", ".", ",", '"', ":", "/"),
  );
  const table = fc.tuple(
    fc.constantFrom(";", ",", "\t"),
    fc.array(fc.array(cell, { maxLength: 3 }), { maxLength: 4 }),
  );
  const property = fc.asyncProperty(table, async ([delimiter, rows]) => {
    const text = [["time", "temperature", "pressure"], ...rows]
      .map((row) => row.join(delimiter))
      .join("\n");
    const log = await parseSensorLog(Buffer.from(text), "s.csv").catch(refusal);
    for (const { value } of log?.inputs ?? []) {
      const times = [...value.micros];
      expect(times).toEqual(times.toSorted((a, b) => a - b));
      expect([...times, ...value.values].map(Math.abs)).not.toContain(Number.POSITIVE_INFINITY);
    }
  });
  await fc.assert(property, fuzz(500));
});

test("any text is a scenario or a clear refusal", async () => {
  const file = join(scratch(), "t.yaml");
  const text = pieces(
    "steps:",
    "app: ",
    "\n",
    "  - ",
    "wait: 1s",
    "&a ",
    "*a",
    "{",
    "}",
    "[",
    "]",
    ": ",
    "? ",
    "!!set ",
    "<<",
    "__proto__",
    "|",
    '"',
  );
  const property = fc.asyncProperty(text, async (written) => {
    writeFileSync(file, written);
    await loadScenario(file).catch(refusal);
  });
  await fc.assert(property, fuzz(500));
});

test("any step with any value gives a verdict or a clear refusal", async () => {
  const file = join(scratch({ "app.wat": app("") }), "t.yaml");
  const boardCache = new Map();
  const key = fc.constantFrom(
    "data",
    "port",
    "0",
    "x",
    "y",
    "hex",
    "temperature",
    "ramp",
    "gpio",
    "files",
    "touch",
    "sensors",
    "settings",
    "buttons",
    "adc",
    "rtc",
    "dial",
    "action",
    "name",
    "value",
    "pressed",
    "constructor",
  );
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(null, true, 0, 1, -1, 1e300, "", "A", "1s", "put", "a/../b"),
      fc.array(tie("value"), { maxLength: 2 }),
      fc.dictionary(key, tie("value"), { maxKeys: 3 }),
    ),
  }));
  const name = fc.oneof(
    fc.constant("send"),
    fc.constantFrom(...STEP_KINDS.map((kind) => kind.name)),
  );
  const property = fc.asyncProperty(name, value, async (kind, given) => {
    writeFileSync(file, stringify({ app: "app.wat", offline: true, steps: [{ [kind]: given }] }));
    await loadScenario(file, {}, boardCache).then(perform).catch(refusal);
  });
  await fc.assert(property, fuzz(600));
});
