import fc from "fast-check";
import { expect, test } from "vitest";
import { analyse } from "../../audit/code/analyse.ts";
import { profileOf } from "../../audit/profile.ts";
import { launch } from "../../index.ts";
import { coreOf } from "../../runtime/load/core.ts";
import { fuzz } from "../support/fuzz.ts";
import { guest } from "../support/guest.ts";

const FUNCTIONS = 3;
const GATED = ["storage_open", "fs_open", "gpio_configure"];
const PLAIN = ["sensor_read", "adc_read"];
const CAPABILITIES = ["storage.*", "fs.*", "gpio.*", "sensor.read", "adc"];

const template = (strings, ...parts) =>
  fc.tuple(...parts).map((values) => String.raw(strings, ...values));
const local = fc.nat(2);
const callee = fc.nat(FUNCTIONS - 1);
const constant = template`(i32.const ${fc.constantFrom(0, 0, 0, 1, 2, 3)})`;

/** Programs whose flags travel by every kind of road. Fuel ends their loops and their recursion. */
const { block } = fc.letrec((tie) => {
  const [value, body] = [tie("value"), tie("block")];
  const hostCall = template`(drop (call $${fc.constantFrom(...GATED)} (i32.const 16) ${value}))`;
  return {
    value: fc.oneof(
      { maxDepth: 2 },
      constant,
      { weight: 5, arbitrary: template`(local.get ${local})` },
      template`(local.tee ${local} ${value})`,
      template`(i32.${fc.constantFrom("or", "and", "add", "sub", "shl", "eq")} ${value} ${value})`,
      template`(select ${value} ${value} ${value})`,
      template`(block (result i32) (drop (br_if 0 ${value} ${value})) ${value})`,
      fc.constantFrom("(global.get $state)", "(call $spend)"),
    ),
    statement: fc.oneof(
      { maxDepth: 3 },
      { weight: 5, arbitrary: template`(local.set ${local} ${constant})` },
      { weight: 2, arbitrary: hostCall },
      template`(local.set ${local} ${value})`,
      template`(global.set $state ${value})`,
      template`(drop (call $${fc.constantFrom(...PLAIN)} ${value}))`,
      template`(call $f${callee} ${value} ${value})`,
      template`(call_indirect (param i32 i32) ${value} ${value} (i32.const ${fc.nat(1)}))`,
      template`(if ${value} (then ${body}) (else ${body}))`,
      template`(if ${value} (then ${body}))`,
      template`(block ${body} (br_if 0 ${value}) ${body})`,
      template`(block (block ${body} (br_table 0 1 ${value})) ${body})`,
      template`(loop ${body} (br_if 0 (call $spend)))`,
    ),
    block: fc.array(tie("statement"), { minLength: 1, maxLength: 3 }).map((all) => all.join(" ")),
  };
});

const programs = fc.array(block, { minLength: FUNCTIONS, maxLength: FUNCTIONS }).map((bodies) => {
  const functions = bodies.map(
    (body, at) => `(func $f${at} (param i32 i32) (local i32)
      (br_if 0 (i32.eqz (call $spend))) (local.set 2 (i32.const 0)) ${body})`,
  );
  return `(global $state (mut i32) (i32.const 0)) (global $fuel (mut i32) (i32.const 40))
    (table funcref (elem $f1 $f2)) (data (i32.const 16) "a.txt")
    (func $spend (result i32)
      (global.set $fuel (i32.sub (global.get $fuel) (i32.const 1)))
      (i32.gt_s (global.get $fuel) (i32.const 0)))
    ${functions.join("\n")}
    (func (export "main") (call $f0 (i32.const 0) (i32.const 1)))`;
});

test("an app that is stripped of all that the audit calls unused is denied nothing in a run", async () => {
  let calls = 0;
  const property = fc.asyncProperty(programs, async (body) => {
    const { app, uses } = profileOf(await guest(body, { capabilities: CAPABILITIES }));
    const deny = uses.filter(({ status }) => status === "unused").map(({ name }) => name);
    const device = await launch(app, { deny });
    await device.run({ for: "1s" });
    const report = await device.report();
    await device.close();
    expect(report).toMatchObject({ trap: undefined });
    expect(report.denied).toEqual({});
    calls += Object.keys(report.calls).length;
  });
  await fc.assert(property, fuzz(40));
  expect(calls).toBeGreaterThan(10);
});

test("every flag that a program really passes is one that the analysis allowed for", async () => {
  let resolved = 0;
  const property = fc.asyncProperty(programs, async (program) => {
    // As pins, the values show in the report. A bare instance is quick enough for many runs.
    const body = program.replace(/\$\w+ \(i32\.const 16\)/g, "$gpio_read");
    const { wasm } = await guest(body);
    const passed = new Set();
    const env = {
      gpio_read: (pin) => passed.add(pin).size,
      sensor_read: () => 0,
      adc_read: () => 0,
    };
    new WebAssembly.Instance(new WebAssembly.Module(wasm), { env }).exports.main();
    const [{ values, computed } = { values: [] }] = analyse(coreOf({ wasm })).constants;
    if (computed) return;
    expect(values).toEqual(expect.arrayContaining([...passed]));
    if (passed.size > 0) resolved++;
  });
  await fc.assert(property, fuzz(600));
  expect(resolved).toBeGreaterThan(30);
});
