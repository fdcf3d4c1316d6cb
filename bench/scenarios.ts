/** A large suite in one process, and a long stretch of app time. */
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { packagePath } from "../support/package.ts";
import { AKIRA, compare, type Row, rowFor, type Suite } from "./measure.ts";

const SENSOR_LOOP = `(module
  (@custom ".akira.manifest" "{\\"name\\": \\"loop\\", \\"capabilities\\": [\\"sensor.read\\"]}")
  (import "env" "sensor_read" (func $read (param i32) (result i32)))
  (import "env" "delay" (func $delay (param i32) (result i32)))
  (func (export "main")
    (loop $again
      (drop (call $read (i32.const 13)))
      (drop (call $delay (i32.const 100000)))
      (br $again))))`;

function manyScenarios(parent: string, count: number, target?: number): Row {
  const folder = join(parent, `${count}`);
  mkdirSync(folder);
  const app = JSON.stringify(packagePath("examples/thermostat/thermostat.wat"));
  for (let index = 0; index < count; index++) {
    const steps = [
      `sensor: { temperature: ${index % 19} }`,
      "expect-log: heating on",
      "sensor: { temperature: 25 }",
      "expect-pin: { 12: 0 }",
      "wait: 10s",
    ];
    writeFileSync(
      join(folder, `${index}.akira.yaml`),
      `app: ${app}\nsteps:\n  - ${steps.join("\n  - ")}\n`,
    );
  }
  return rowFor(
    `${count} scenarios`,
    compare([AKIRA, "test", folder], { runs: target ? 5 : 1 }),
    target,
  );
}

function simulatedDay(folder: string): Row {
  writeFileSync(join(folder, "loop.wat"), SENSOR_LOOP);
  writeFileSync(
    join(folder, "day.yaml"),
    "app: loop.wat\nsteps:\n  - wait: 24h\n  - expect-call: sensor_read\n",
  );
  return rowFor(
    "A day of a 10 Hz sensor loop",
    compare([AKIRA, "test", join(folder, "day.yaml")], { runs: 5 }),
    25,
  );
}

export const suite: Suite = (folder) => [
  manyScenarios(folder, 500, 100),
  manyScenarios(folder, 5000),
  simulatedDay(folder),
];
