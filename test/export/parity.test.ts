/** The same apps and inputs, on Node's platform and on a page's. */
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { build } from "rolldown";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { HOST_FUNCTIONS } from "../../host-bindings/table.ts";
import { readApp } from "../../index.ts";
import { NODE } from "../../node/platform.ts";
import { FOR_BROWSER } from "../../scripts/build-page.ts";
import { CHROMIUM, launchBrowser } from "../support/browser.ts";
import { ROOT } from "../support/cli.ts";
import { guest } from "../support/guest.ts";
import { puppetApp } from "../support/puppet.ts";
import { mailboxFor } from "../support/puppet-guest.ts";
import { randomModel } from "../tflite/random-model.ts";
import { play } from "./play.ts";

const CONFORMANCE = join(ROOT, "test/cases/conformance");

const INPUTS = [
  { millis: 500 },
  { send: ["buttons", { button: "A", pressed: true }], millis: 100 },
  { send: ["buttons", { button: "A", pressed: false }], millis: 400 },
  { send: ["sensors", { name: "temperature", value: 12.5 }], millis: 1000 },
];

const base64 = (bytes) => Buffer.from(bytes).toString("base64");

describe.skipIf(!CHROMIUM)("Node and Chromium give the same trace", () => {
  let browser;
  let page;
  beforeAll(async () => {
    const input = join(import.meta.dirname, "play-in-page.ts");
    const { output } = await build({
      ...FOR_BROWSER,
      input,
      write: false,
      output: { format: "iife", codeSplitting: false },
    });
    browser = await launchBrowser();
    page = await browser.newPage();
    await page.addScriptTag({ content: output[0].code });
  });
  afterAll(() => browser?.close());

  async function traceOf(app, steps, options = {}) {
    const script = JSON.parse(
      JSON.stringify({ app: { ...app, wasm: base64(app.wasm) }, steps, ...options }),
    );
    const [here, there] = await Promise.all([
      play(NODE, script),
      page.evaluate((each) => globalThis.play(each), script),
    ]);
    expect(there).toEqual(here);
    return here.join("\n");
  }

  test.each(["clock", "neon-run", "sensor-logger", "thermostat"])(
    "of the example %s",
    async (name) => {
      const trace = await traceOf(
        await readApp(join(ROOT, "examples", name, `${name}.wat`)),
        INPUTS,
      );
      expect(trace).toContain('"type":"call"');
    },
  );

  const cases = readdirSync(CONFORMANCE).filter(
    (name) => existsSync(join(CONFORMANCE, name, "app.wasm")) && !name.startsWith("rejected"),
  );
  test.each(cases)("of the conformance case %s", async (name) => {
    const firmware = "1.5.8";
    const app = await readApp(join(CONFORMANCE, name, "app.wasm"), { firmware });
    expect(await traceOf(app, [{ millis: 2000 }], { firmware })).toContain('"type":"app"');
  });

  test("of an inference, under device time", async () => {
    const { file, input } = randomModel(5, "float32", ["CONV_2D", "QUANTIZE", "SOFTMAX"]);
    const values = input();
    const data = Buffer.concat([values, file]).toString("hex").replace(/../g, "\\$&");
    const app = await guest(
      `(data (i32.const 0) "${data}") (func (export "main") (drop (call $aiinfer_run
        (call $aiinfer_load (i32.const ${values.length}) (i32.const ${file.length}))
        (i32.const 0) (i32.const ${values.length}) (i32.const 32768) (i32.const 4096)))
        (drop (call $delay (i32.const 9000000))))`,
      { capabilities: ["ai.infer"] },
    );
    const trace = await traceOf(app, [{ millis: 500, read: [32_768, 4096] }], { deviceTime: true });
    expect(trace).toMatch(/"name":"aiinfer_run".*"result":0/);
  });

  test("of a call of every host function, with what it writes", async () => {
    const [first, room] = [1024, 128];
    const text = base64(Buffer.alloc(8 * room, "0123456789abcde\0"));
    const steps = HOST_FUNCTIONS.map((host) => {
      const args = Object.values(host.params).flatMap(({ kind, signature }, index) =>
        kind === "number"
          ? [/len|size/.test(Object.keys(host.params)[index]) ? 32 : 1]
          : [first + index * room, 32].slice(0, signature.length),
      );
      const [address, mailbox] = mailboxFor(host, args);
      return {
        write: [
          [first, text],
          [address, base64(mailbox)],
        ],
        millis: 5,
        read: [first, 8 * room],
      };
    });
    const trace = await traceOf(await puppetApp(["*"]), steps);
    const missed = HOST_FUNCTIONS.filter(({ name }) => !trace.includes(`"name":"${name}"`));
    // It never returns, so it shows as the app's end.
    expect(missed.map(({ name }) => name)).toEqual(["exit"]);
  });
});
