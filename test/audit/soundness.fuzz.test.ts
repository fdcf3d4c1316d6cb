import fc from "fast-check";
import { expect, test } from "vitest";
import { analyse } from "../../audit/code/analyse.ts";
import { profileOf } from "../../audit/profile.ts";
import { launch, parseApp } from "../../index.ts";
import { coreOf, withCore } from "../../runtime/load/core.ts";
import { component, imported } from "../components/support.ts";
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

const slot = fc.constantFrom(0, 4, 8);
const tableWord = template`(i32.const ${fc.constantFrom(1024, 1028, 2048, 2052)})`;

/** C gives a variable's address away before anything writes through it. `wild` adds stores that do not. */
function programsWith({ wild }) {
  const { block } = fc.letrec((tie) => {
    const [value, body] = [tie("value"), tie("block")];
    const hostCall = template`(drop (call $${fc.constantFrom(...GATED)} (i32.const 1040) ${value}))`;
    const wildStore = template`(i32.store (i32.add (global.get $sp) (i32.const ${fc.constantFrom(0, 4, 8, 16, 20)})) ${value})`;
    return {
      value: fc.oneof(
        { maxDepth: 2 },
        constant,
        { weight: 5, arbitrary: template`(local.get ${local})` },
        { weight: 3, arbitrary: template`(i32.load offset=${slot} (local.get $frame))` },
        template`(i32.load ${tableWord})`,
        template`(local.tee ${local} ${value})`,
        template`(i32.${fc.constantFrom("or", "and", "add", "sub", "shl", "eq", "lt_u", "ge_s")} ${value} ${value})`,
        template`(select ${value} ${value} ${value})`,
        template`(block (result i32) (drop (br_if 0 ${value} ${value})) ${value})`,
        fc.constantFrom("(global.get $state)", "(call $spend)"),
      ),
      statement: fc.oneof(
        { maxDepth: 3 },
        { weight: 5, arbitrary: template`(local.set ${local} ${constant})` },
        { weight: 4, arbitrary: hostCall },
        { weight: 2, arbitrary: template`(i32.store offset=${slot} (local.get $frame) ${value})` },
        template`(i32.store8 offset=${slot} (local.get $frame) ${value})`,
        template`(call $poke (i32.add (local.get $frame) (i32.const ${slot})) ${value})`,
        template`(call $poke (i32.const ${fc.constantFrom(2048, 2052)}) ${value})`,
        template`(i32.store offset=2052 (i32.const 0) ${value})`,
        ...(wild
          ? [wildStore, template`(i32.store (i32.xor (i32.const 0) ${tableWord}) ${value})`]
          : []),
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
        template`(local.set 2 (i32.const 0)) (block (loop (br_if 1 (i32.eqz (call $spend))) ${body}
          (br_if 0 (i32.lt_u (local.tee 2 (i32.add (local.get 2) (i32.const 1))) (i32.const 3)))))`,
      ),
      block: fc.array(tie("statement"), { minLength: 1, maxLength: 3 }).map((all) => all.join(" ")),
    };
  });
  return fc.array(block, { minLength: FUNCTIONS, maxLength: FUNCTIONS }).map(moduleOf);
}

/** A program whose flags travel by every kind of road. Fuel ends its loops and its recursion. */
function moduleOf(bodies) {
  const functions = bodies.map(
    (body, at) => `(func $f${at} (param i32 i32) (local i32) (local $frame i32)
      (br_if 0 (i32.eqz (call $spend))) (local.set 2 (i32.const 0))
      (global.set $sp (local.tee $frame (i32.sub (global.get $sp) (i32.const 16))))
      (i32.store offset=8 (local.get $frame) (local.get 0)) (i32.store offset=4 (local.get $frame) (i32.const 0))
      ${body}
      (global.set $sp (i32.add (local.get $frame) (i32.const 16))))`,
  );
  return `(global $sp (mut i32) (i32.const 8192))
    (global $state (mut i32) (i32.const 0)) (global $fuel (mut i32) (i32.const 40))
    (table funcref (elem $f1 $f2))
    (data (i32.const 1024) "\\00\\00\\00\\00\\02\\00\\00\\00........a.txt\\00") (data (i32.const 2048) "${"\\00".repeat(8)}")
    (func $poke (param i32 i32) (i32.store (local.get 0) (local.get 1)))
    (func $spend (result i32)
      (global.set $fuel (i32.sub (global.get $fuel) (i32.const 1)))
      (i32.gt_s (global.get $fuel) (i32.const 0)))
    ${functions.join("\n")}
    (func (export "main") (call $f0 (i32.const 0) (i32.const 1)))`;
}

async function reportWithoutUnused(given, options = {}) {
  const { app, uses } = profileOf(await withCore(await given));
  const deny = uses.filter(({ status }) => status === "unused").map(({ name }) => name);
  const device = await launch(app, { ...options, deny });
  await device.run({ for: "1s" });
  const report = await device.report();
  await device.close();
  return report;
}

test("an app that is stripped of all that the audit calls unused is denied nothing in a run", async () => {
  let calls = 0;
  const property = fc.asyncProperty(programsWith({ wild: true }), async (body) => {
    const report = await reportWithoutUnused(guest(body, { capabilities: CAPABILITIES }));
    expect(report).toMatchObject({ trap: undefined });
    expect(report.denied).toEqual({});
    calls += Object.keys(report.calls).length;
  });
  await fc.assert(property, fuzz(40));
  expect(calls).toBeGreaterThan(10);
});

test("every flag that a program really passes is one that the analysis allowed for", async () => {
  let resolved = 0;
  const property = fc.asyncProperty(programsWith({ wild: false }), async (program) => {
    // As pins, the values show in the report. A bare instance is quick enough for many runs.
    const body = program.replace(/\$\w+ \(i32\.const 1040\)/g, "$gpio_read");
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

const USE = "(drop (call $adc_read (i32.const 0)))";
/** Each kind of root, with the body that it is given. */
const ROOTS = {
  start: (body) => `(func $start ${body}) (start $start)`,
  __post_instantiate: (body) => `(func (export "__post_instantiate") ${body})`,
  _initialize: (body) => `(func (export "_initialize") ${body})`,
  __wasm_call_ctors: (body) => `(func (export "__wasm_call_ctors") ${body})`,
  _start: (body) => `(func (export "_start") ${body})`,
  _main: (body) => `(func (export "_main") (param i32 i32) ${body})`,
  main: (body) => `(func (export "main") ${body} (drop (call $strdup (i32.const 0))))`,
  malloc: (body) =>
    `(func (export "malloc") (param i32) (result i32) ${body} (i32.const 64)) (func (export "free") (param i32))`,
  __new: (body) => `(func (export "__new") (param i32 i32) (result i32) (i32.const 64))
    (func (export "__pin") (param i32) (result i32) ${body} (local.get 0)) (func (export "__unpin") (param i32))`,
};

test("no root, on any firmware, uses what the audit calls unused", async () => {
  const seen = new Set();
  const names = Object.keys(ROOTS);
  const cases = [
    fc.subarray(names),
    fc.constantFrom(...names),
    fc.constantFrom(undefined, "1.5.8"),
  ];
  const property = fc.asyncProperty(...cases, async (others, user, firmware) => {
    const roots = [...new Set([...others, user])].map((name) =>
      ROOTS[name](name === user ? USE : ""),
    );
    const app = guest(roots.join("\n"), { capabilities: ["adc"] });
    const { calls, denied } = await reportWithoutUnused(app, { firmware }).catch(() => ({
      calls: {},
      denied: {},
    }));
    // 1.5.8 grants nothing until main begins.
    if (firmware === undefined) expect(denied).toEqual({});
    if (calls.adc_read) {
      expect(profileOf(await app).required).toContain("adc");
      seen.add(user);
    }
  });
  await fc.assert(property, fuzz(200));
  expect([...seen].sort()).toEqual(names.sort());
});

test.each(["run", "_initialize", "cabi_realloc"])("a component's %s is a root", async (user) => {
  const use = (name) => (name === user ? "(drop (call $hid.enable))" : "");
  const bytes = await component(
    `${imported("hid.enable", 0)} ${imported("storage.list", 4, "")} (memory (export "memory") 1)
    (func (export "cabi_realloc") (param i32 i32 i32 i32) (result i32) ${use("cabi_realloc")} (i32.const 64))
    (func (export "_initialize") ${use("_initialize")})
    (func (export "run") (result i32) ${use("run")}
      (call $storage.list (i32.const 0) (i32.const 0) (i32.const 8) (i32.const 16)) (i32.const 0))`,
    { manifest: { capabilities: ["hid", "storage.read"] } },
  );
  const { calls, denied } = await reportWithoutUnused(parseApp(bytes, "app.wasm"));
  expect([calls.hid_enable, denied]).toEqual([1, {}]);
});
