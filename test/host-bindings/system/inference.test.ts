import { describe, expect, test } from "vitest";
import { CALL_COSTS } from "../../../host-bindings/call-costs.ts";
import { explore, packApp, parseApp } from "../../../index.ts";
import { recorded as recording } from "../../scenario/recordings.ts";
import { call, forever, play, value } from "../../scenario/support.ts";
import { scratch } from "../../support/cli.ts";
import { guest, launched, wat } from "../../support/guest.ts";
import { recorded, sized } from "../../support/parts.ts";
import { puppet, puppetApp, puppetOn } from "../../support/puppet.ts";
import { copier, floats, int8s, maxima, SUMS } from "../../tflite/support.ts";
import { bytesOf, layer, tensor, writeModel } from "../../tflite/write-model.ts";

const NEEDS = { capabilities: ["ai.infer"] };
const OUT = 200_000;

async function infers(options) {
  const app = await puppet(NEEDS.capabilities, options);
  const warnings = recorded(app.device, "warning");
  return {
    ...app,
    warned: () =>
      warnings
        .splice(0)
        .map(({ code, message }) => `${code}: ${message}`)
        .join("\n"),
    load: (file) => app.call("aiinfer_load", ...sized(file)),
    /** Runs `SUMS` on 5 and 2. */
    async sums(handle = 0) {
      const result = await app.call(
        "aiinfer_run",
        handle,
        ...sized(bytesOf("float32", [5, 2])),
        OUT,
        16,
      );
      return result || [...new Float32Array(Uint8Array.from(await app.read(OUT, 12)).buffer)];
    },
  };
}

/** An app that loads a model as handle 0, and then does `steps`. */
function source(file, steps, manifest = {}) {
  const data = Buffer.from(file).toString("hex").replace(/../g, "\\$&");
  const main = `(func $main (export "main") ${call("aiinfer_load", 1024, file.length)} ${steps})`;
  return wat(`(memory 3) (data (i32.const 1024) "${data}") ${main}`, { ...NEEDS, ...manifest });
}

const appOf = (...args) => `${scratch({ "app.wat": source(...args) })}/app.wat`;

test("a model is copied, runs on the app's input, and writes no more than its output", async () => {
  const app = await infers();
  const events = recorded(app.device, "inference");
  const at = await app.put(SUMS);
  expect(await app.call("aiinfer_load", at, SUMS.length)).toBe(0);
  await app.write(at, new Uint8Array(SUMS.length));
  await app.write(OUT, Buffer.alloc(16, 0xee));
  expect(await app.sums()).toEqual([7, 3, 10]);
  expect((await app.read(OUT + 12, 4)).toString("hex")).toBe("eeeeeeee");
  expect(events).toMatchObject([{ handle: 0, winner: 2, output: [7, 3, 10], scripted: false }]);
  expect((await app.device.inspect("ai")).models).toMatchObject([
    { handle: 0, app: "puppet", input: "float32[1,2]", output: "float32[1,3]", runs: 1 },
  ]);
  expect(app.warned()).toBe("");
});

test("a model that a device would refuse gets the device's code, and the reason", async () => {
  const app = await infers({ memoryBytes: 2 ** 21 });
  for (const [file, code, reason] of [
    [[], -2, "model_size is 0"],
    [SUMS.subarray(0, 100), -2, "the model is not valid: it is cut short"],
    [writeModel([layer("ADD", [floats([1])], floats([1]))]), -1, "it uses ADD"],
    [copier(70_000), -1, "it needs an arena of 140364 bytes, and there are 131072"],
    [writeModel([layer("DEQUANTIZE", [int8s([9])], floats([1]))]), -2, "so it could crash there"],
  ]) {
    expect(await app.load(file)).toBe(code);
    expect(app.warned()).toMatch(
      new RegExp(`^model-refused: puppet: aiinfer_load returns ${code}: .*${reason}`),
    );
  }
  expect(await app.call("aiinfer_load", 4096, 2 ** 20 + 1)).toBe(-1);
  expect(app.warned()).toContain("this board takes 1048576 at most");
  expect(await app.load(SUMS)).toBe(0);
});

test("a model that only just fits, or has a second input, loads with a warning", async () => {
  const app = await infers();
  expect([await app.load(copier(63_000)), app.warned()]).toEqual([0, ""]);
  expect(await app.load(copier(65_000))).toBe(1);
  expect(app.warned()).toMatch(/^model-doubtful: .*needs 130380 of the arena's 131072 bytes/);
  const inputs = [floats([1, 1]), floats([1, 1])];
  expect(
    await app.load(writeModel([layer("FULLY_CONNECTED", inputs, floats([1, 1]))], { inputs })),
  ).toBe(2);
  expect(app.warned()).toContain("has 2 inputs, but aiinfer_run fills only the first");
});

test("the input must have exactly the tensor's size, and the output at least its own", async () => {
  const app = await infers();
  await app.load(SUMS);
  for (const sizes of [
    [7, 12],
    [9, 12],
    [8, 11],
  ]) {
    expect(await app.call("aiinfer_run", 0, 4096, sizes[0], OUT, sizes[1])).toBe(-3);
  }
  expect(app.warned()).toContain("input is float32[1,2], which takes 8 bytes, and input_size is 7");
  for (const handle of [-1, 1, 4]) expect(await app.sums(handle)).toBe(-2);
});

test("apps share four handles, use only their own, and lose them when they end", async () => {
  const device = await launched(["a", "b"].map((name) => puppetApp(NEEDS.capabilities, { name })));
  const [a, b] = ["a", "b"].map((name) => puppetOn(device, name));
  const load = (app) => app.call("aiinfer_load", ...sized(SUMS));
  const run = (app, handle) => app.call("aiinfer_run", handle, 4096, 8, OUT, 12);
  for (const handle of [0, 1, 2]) expect(await load(a)).toBe(handle);
  expect([await load(b), await load(b)]).toEqual([3, -4]);
  await b.call("aiinfer_unload", 1);
  expect([await run(b, 1), await run(a, 1)]).toEqual([-2, 0]);
  await a.call("aiinfer_unload", 1);
  expect([await run(a, 1), await load(b)]).toEqual([-2, 1]);
  await device.apps.stop("a");
  expect([await load(b), await load(b), await run(b, 1)]).toEqual([0, 2, 0]);
});

test("an input on which the firmware would abort is a trap", async () => {
  const app = await infers();
  await app.load(writeModel([layer("SOFTMAX", [int8s([512], 0.1)], int8s([512], 1 / 256, -128))]));
  await expect(app.call("aiinfer_run", 0, OUT, 512, OUT, 512)).rejects.toThrow(
    "would halt the firmware",
  );
});

test("a board that leaves the family out says so, and 1.5.8 has no such import", async () => {
  const load = guest(`(func (export "main") ${call("aiinfer_load", 0, 0)})`, NEEDS);
  const trapOf = async (options) => {
    const device = await launched(load, options);
    await device.run({ for: "1ms" });
    return (await device.report()).apps[0].trap?.cause;
  };
  expect(await trapOf({ firmware: "1.7" })).toBeUndefined();
  expect(await trapOf({ firmware: "1.7", board: "akiraconsole" })).toContain("unlinked import");
  expect(await trapOf({ firmware: "1.5.8" })).toContain("unlinked import");
});

test("a package's model is in the app's folder, on firmware that copies it and if there is room", async () => {
  const { bytes } = packApp(await guest(`(func (export "main"))`), { model: SUMS });
  const app = await parseApp(bytes, "guest.akpkg");
  const modelOn = (device, name = "guest") =>
    device.send("files", { action: "read", app: name, path: "model.tflite" });
  expect(await modelOn(await launched(app, { firmware: "1.5.8" }))).toBeNull();
  const device = await launched(app);
  expect(await modelOn(device)).toEqual(SUMS);
  await device.send("files", { action: "fault", full: true });
  await device.apps.install(app, { name: "second" });
  expect([await modelOn(device, "second"), (await device.report()).warningCodes]).toEqual([
    null,
    ["storage-failed"],
  ]);
});

describe("a script", () => {
  test("gives the next outputs, then a standing one, for all models or for one", async () => {
    const app = await infers();
    await app.device.send("ai", {
      next: [
        [1, 2, 3],
        [4, 5, 6],
      ],
      winner: 1,
    });
    for (const _ of [0, 1]) await app.load(SUMS);
    expect([await app.sums(), await app.sums(1), await app.sums()]).toEqual([
      [1, 2, 3],
      [4, 5, 6],
      [0, 1, 0],
    ]);
    await app.device.send("ai", { handle: 1, output: null });
    expect([await app.sums(), await app.sums(1)]).toEqual([
      [0, 1, 0],
      [7, 3, 10],
    ]);
    await app.device.send("ai", { winner: 3 });
    expect(await app.sums()).toEqual([0, 0, 0]);
    expect(app.warned()).toContain("class 3 cannot win");
  });

  test("makes either call fail", async () => {
    const app = await infers();
    await app.load(SUMS);
    await app.device.send("ai", { fails: "run" });
    expect([await app.sums(), await app.load(SUMS)]).toEqual([-2, 1]);
    await app.device.send("ai", { fails: "load" });
    expect([await app.sums(), await app.load(SUMS)]).toEqual([[7, 3, 10], -1]);
  });

  test.each([[[1]], [[1, 128]], [[1, 0.5]]])(
    "of %j for two of int8 ends the app",
    async (output) => {
      const app = await infers();
      await app.load(copier(2));
      await app.device.send("ai", { output });
      await expect(app.call("aiinfer_run", 0, 4096, 2, OUT, 2)).rejects.toThrow(
        "does not fit the model's",
      );
    },
  );

  const wide = (shape) => tensor("int16", shape, { scale: 1 / 32_768 });
  test.each([
    ["layers of int16", writeModel([layer("SOFTMAX", [wide([2])], wide([2]))]), 4],
    [
      "akira does 1073741824 at most",
      writeModel([
        layer("MAX_POOL_2D", [int8s([1, 200, 200, 1])], int8s([1, 200, 200, 1]), {
          width: 200,
          height: 200,
        }),
      ]),
      40_000,
    ],
  ])("is the only way to run a model for which akira says: %s", async (reason, file, bytes) => {
    const app = await infers();
    expect(await app.load(file)).toBe(0);
    expect(app.warned()).toContain(reason);
    await expect(app.call("aiinfer_run", 0, 4096, bytes, OUT, bytes)).rejects.toThrow(reason);
    await app.device.reboot();
    const runs = recorded(app.device, "inference");
    await app.device.send("ai", { winner: 1 });
    await app.load(file);
    await app.begin("aiinfer_run", 0, 4096, bytes, OUT, bytes);
    await app.device.advance("10min");
    expect(runs).toMatchObject([{ winner: 1, scripted: true }]);
  });
});

describe("a long run", () => {
  /** 1,500,625 steps, in 23 pieces. */
  const LONG = maxima(69, 35);
  const RUN = call("aiinfer_run", 0, 4096, 69 * 69, 16_384, 35 * 35);

  test.each([{}, { winner: 0 }])(
    "takes device time, during which another app runs: %j",
    async (script) => {
      const ticker = guest(`(func (export "main") ${forever(call("printf_native", 0), 1000)})`, {
        name: "ticker",
      });
      const device = await launched([appOf(LONG, RUN), ticker], { deviceTime: true });
      const [runs, ticks] = [recorded(device, "inference"), recorded(device, "log")];
      await device.send("ai", script);
      await device.advance(200);
      expect((await device.inspect("ai")).models).toMatchObject([{ estimatedMs: 450.2, runs: 0 }]);
      expect(ticks.length).toBeGreaterThan(5);
      await device.advance(300);
      expect(runs).toMatchObject([{ micros: expect.closeTo(450_200, -3.5) }]);
    },
  );

  test("can be stopped in the middle, which frees its handle", async () => {
    const device = await launched(appOf(LONG, RUN), { deviceTime: true });
    const runs = recorded(device, "inference");
    await device.advance(200);
    await device.apps.stop("guest");
    await device.advance(1000);
    expect([runs, (await device.inspect("ai")).models]).toEqual([[], []]);
  });

  test("is free until an app that never waits has had its allowance of pieces", async () => {
    const device = await launched(appOf(LONG, `(loop $again ${RUN} (br $again))`));
    const runs = recorded(device, "inference");
    await device.send("ai", { winner: 0 });
    await device.advance(1000);
    const times = runs.map(({ micros }) => micros);
    expect(times.filter((micros) => micros === 0)).toHaveLength(
      Math.floor(CALL_COSTS.piece.free / 23),
    );
    expect(times.at(-1) - times.at(-2)).toBe(23 * CALL_COSTS.piece.micros);
  });
});

describe("an app that traps when class 1 wins", () => {
  const classify = `(if (i32.eqz ${value("aiinfer_run", 0, 0, 2, 8, 2)})
    (then (if (i32.eq (i32.load8_s (i32.const 9)) (i32.const 127)) (then unreachable))))`;
  const app = source(copier(2), forever(classify));

  test("does so in a scenario", async () => {
    const result = await play(app, [
      "ai: { output: [3, -4] }",
      "expect-event: { type: inference, winner: 0, output: [3, -4] }",
      "ai: { winner: 1 }",
      "expect-trap: unreachable",
    ]);
    expect(result).toMatchObject({ passed: true });
  });

  test("is found out by explore", async () => {
    const { findings } = await explore(`${scratch({ "app.wat": app })}/app.wat`, { runs: 60 });
    expect(findings).toMatchObject([{ kind: "trap" }]);
  });

  test("has a recording that notices another model", async () => {
    const { replay } = await recording(app, "50ms");
    expect(await replay()).toMatchObject({ passed: true });
    const other = writeModel([layer("QUANTIZE", [int8s([2])], int8s([2], 1, 5))]);
    expect(await replay(source(other, forever(classify)))).toMatchObject({ passed: false });
  });
});
