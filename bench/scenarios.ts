/** A large suite in one process, a long stretch of app time, and many boards at once. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { packagePath } from "../node/package.ts";
import { AKIRA, compare, type Row, rowFor, type Suite, usageOf } from "./measure.ts";

const SENSOR_LOOP = `(module
  (@custom ".akira.manifest" "{\\"name\\": \\"loop\\", \\"capabilities\\": [\\"sensor.read\\"]}")
  (import "env" "sensor_read" (func $read (param i32) (result i32)))
  (import "env" "delay" (func $delay (param i32) (result i32)))
  (func (export "main")
    (loop $again
      (drop (call $read (i32.const 13)))
      (drop (call $delay (i32.const 100000)))
      (br $again))))`;

const THERMOSTAT = JSON.stringify(packagePath("examples/thermostat/thermostat.wat"));

function manyScenarios(folder: string, count: number, target?: number): Row {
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
      `app: ${THERMOSTAT}\nsteps:\n  - ${steps.join("\n  - ")}\n`,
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

function sixteenBoards(folder: string): Row {
  const names = Array.from({ length: 16 }, (_, index) => `board${index}`);
  const boards = names.map((name) => `  ${name}: { app: ${THERMOSTAT} }\n`);
  const steps = names.flatMap((name) => [
    `  - { sensor: { temperature: 15 }, on: ${name} }\n`,
    `  - { expect-log: heating on, on: ${name} }\n`,
  ]);
  const file = join(folder, "boards.yaml");
  writeFileSync(file, `boards:\n${boards.join("")}steps:\n${steps.join("")}`);
  const peak = `${usageOf([AKIRA, "test", file]).peakMegabytes.toFixed(0)} MB`;
  return { name: "16 boards in one scenario", measured: peak, target: "100 MB", peakMemory: peak };
}

export const suite: Suite = {
  "500-scenarios": (folder) => manyScenarios(folder, 500, 30),
  "5000-scenarios": (folder) => manyScenarios(folder, 5000),
  day: simulatedDay,
  "16-boards": sixteenBoards,
};
