import fc from "fast-check";
import { expect, test } from "vitest";
import { CallStack } from "../../debug/call-stack.ts";
import { decodeModule } from "../../wasm/decode.ts";
import { GuestInstance } from "../../wasm/guest/instance.ts";
import { guestPasses } from "../../wasm/guest/prepare.ts";
import { ENGINE_MODULE } from "../../wasm/guest/protocol.ts";
import { DEBUG_EXPORTS, debug } from "../../wasm/passes/debug.ts";
import { rewriteModule } from "../../wasm/rewrite/rewriter.ts";
import { offsetAfter, stopPlacesIn } from "../../wasm/stop-places.ts";
import { surveyCode } from "../../wasm/wamr/survey.ts";
import { fuzz } from "../support/fuzz.ts";
import { programFor } from "./programs.ts";
import { assemble, countedOneByOne } from "./support.ts";

/** Imports that write down each call, with the instructions counted by then. */
function recorder(countNow, onWait = (result) => result) {
  const calls = [];
  const noted = (name, answer) => (value) => {
    calls.push(`${name}(${value?.id ?? value}) at ${countNow()}`);
    return answer(value);
  };
  const host = {
    wait: noted("wait", (value) => onWait(Math.imul(value, 31) + calls.length)),
    note: noted("note", () => onWait(0)),
    object: noted("object", (id) => ({ id })),
    identify: noted("identify", (object) => BigInt(object?.id ?? -1)),
  };
  return { calls, imports: { host } };
}

const memoryOf = ({ memory }) => Buffer.from(memory.buffer, 0, 1024).toString("hex");

function runPlainly(wasm) {
  const count = () => Number(exports.count.value);
  const { calls, imports } = recorder(count);
  const module = new WebAssembly.Module(countedOneByOne(wasm));
  const { exports } = new WebAssembly.Instance(module, imports);
  exports.main();
  return { calls, instructions: count(), memory: memoryOf(exports) };
}

function runRewritten(module, { fuel, waits }) {
  let answer;
  const suspend = (result) => {
    answer = result | 0;
    guest.suspend();
    return -1;
  };
  const { calls, imports } = recorder(() => guest.instructions, waits ? suspend : undefined);
  const guest = new GuestInstance(module, imports, { atomicWait: (result) => result });
  let suspensions = 0;
  guest.call("main", []);
  for (let state; state !== "returned"; suspensions++) {
    state = guest.run(fuel);
    if (state === "waiting") guest.answer(answer);
  }
  const outcome = { calls, instructions: guest.instructions, memory: memoryOf(guest.exports) };
  return { outcome, suspensions };
}

test("suspending at every chance changes no host call, count or byte of memory", () => {
  let suspensions = 0;
  const property = fc.property(fc.nat(), (seed) => {
    const wasm = assemble(programFor(seed));
    const expected = runPlainly(wasm);
    const decoded = decodeModule(wasm);
    const module = new WebAssembly.Module(
      rewriteModule(decoded, guestPasses(surveyCode(decoded))).wasm,
    );
    for (const fuel of [1, 37, 2 ** 30]) {
      for (const waits of [true, false]) {
        const run = runRewritten(module, { fuel, waits });
        expect(run.outcome).toEqual(expected);
        suspensions += run.suspensions;
      }
    }
  });
  const settings = { ...fuzz(100), endOnFailure: true };
  fc.assert(property, settings);
  expect(suspensions).toBeGreaterThan(100 * settings.numRuns);
});

/** A guest that calls `reach` at every place, as if its debug information named every local. */
function debuggable(decoded, lines, stack, reach) {
  const pass = debug(lines, { has: () => true });
  const rewritten = rewriteModule(decoded, guestPasses(surveyCode(decoded), [pass]));
  const { calls, imports } = recorder(() => guest.instructions);
  const guest = new GuestInstance(
    new WebAssembly.Module(rewritten.wasm),
    { ...imports, [ENGINE_MODULE]: { ...stack.imports, reach } },
    { atomicWait: (result) => result },
  );
  guest.exports[DEBUG_EXPORTS.mask].value = -1;
  guest.call("main", []);
  return { guest, calls };
}

test("stopping at every place for a debugger changes none of them either", () => {
  let stops = 0;
  const property = fc.property(fc.nat(), (seed) => {
    const wasm = assemble(programFor(seed));
    const decoded = decodeModule(wasm);
    // Every third byte starts a row.
    const within = (start, end) =>
      Array.from({ length: (end - start) / 3 }, (_, at) => ({ start: start + 3 * at, end }));
    const stack = new CallStack(decoded, wasm);
    const { guest, calls } = debuggable(decoded, { within }, stack, (depth, offset) => {
      stack.moveTo(depth, offset);
      guest.suspend();
      return 1;
    });
    for (let state; state !== "returned"; ) {
      state = guest.run(37);
      if (state !== "waiting") continue;
      stops++;
      const [here, ...callers] = guest.storedStack(1024);
      const expected = [here, ...callers.map((offset) => offsetAfter(wasm, offset))];
      if (`${stack.offsets()}` !== `${expected}`) expect(stack.offsets()).toEqual(expected);
    }
    const outcome = { calls, instructions: guest.instructions, memory: memoryOf(guest.exports) };
    expect([outcome, stack.isEmpty]).toEqual([runPlainly(wasm), true]);
  });
  fc.assert(property, fuzz(10));
  expect(stops).toBeGreaterThan(1000);
});

test("memory never changes on the way to a place that is not marked as following a write", () => {
  let changes = 0;
  const property = fc.property(fc.nat(), (seed) => {
    const wasm = assemble(programFor(seed));
    const decoded = decodeModule(wasm);
    const lines = { within: () => [] };
    const places = new Map(decoded.functions.flatMap((each) => [...stopPlacesIn(each, lines)]));
    let seen;
    const missed = [];
    const guest = debuggable(decoded, lines, new CallStack(decoded, wasm), (_, offset) => {
      const now = memoryOf(guest.exports);
      if (now !== (seen ?? now) && ++changes && !places.get(offset)) missed.push(offset);
      seen = now;
      return 0;
    }).guest;
    while (guest.run(2 ** 30) !== "returned");
    expect(missed).toEqual([]);
  });
  fc.assert(property, fuzz(20));
  expect(changes).toBeGreaterThan(100);
});
