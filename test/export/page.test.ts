/** Exported pages in Chromium. `open` fails a test whose page makes a request or breaks its policy. */
import { once } from "node:events";
import { copyFileSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { GifReader } from "omggif";
import { PNG } from "pngjs";
import { describe, expect, onTestFinished, test } from "vitest";
import { packApp, runScenario } from "../../index.ts";
import { CHROMIUM, openPage } from "../support/browser.ts";
import { akira, write } from "../support/cli.ts";
import { guest, wat } from "../support/guest.ts";
import {
  cutTwice,
  drop,
  eventually,
  MASK,
  painter,
  pixelOf,
  press,
  saved,
  slowPainter,
  TRAPPER,
  textOf,
  UNCLOSED,
  useBrowser,
} from "../viewer/support.ts";
import { boardWith, exported, ON_BOARD, pageOf } from "./support.ts";

const open = useBrowser();

const idle = "(loop $ever (drop (call $delay (i32.const 100000))) (br $ever))";

/** Counts its starts twice: in a file's length, and in a setting's. */
const counting = `(data (i32.const 16) "runs\\00file %d setting %d\\n\\00")
  (func (export "main") (local $file i32)
    (local.set $file (call $storage_open (i32.const 16) (i32.const 2)))
    (drop (call $storage_write (local.get $file) (i32.const 16) (i32.const 1)))
    (call $storage_close (local.get $file))
    (i32.store (i32.const 0)
      (call $storage_read (call $storage_open (i32.const 16) (i32.const 0)) (i32.const 512) (i32.const 99)))
    (drop (call $settings_get (i32.const 16) (i32.const 256) (i32.const 99)))
    (i32.store8 offset=256 (call $strlen (i32.const 256)) (i32.const 120))
    (drop (call $settings_set (i32.const 16) (i32.const 256)))
    (i32.store (i32.const 4) (call $strlen (i32.const 256)))
    (drop (call $printf (i32.const 21) (i32.const 0)))
    ${idle})`;
const KEEPS = ["storage.read", "storage.write", "settings.*"];
const counter = (name = "counter") => wat(counting, { name, capabilities: KEEPS });

const logOf = (page) => textOf(page, ".lines");
const counts = (page, times) => logOf(page).toContain(`file ${times} setting ${times}`);

async function passesAsTest(page, cwd) {
  const { name, bytes } = await saved(page, "Save as test");
  write(cwd, name, bytes);
  expect(await runScenario(join(cwd, name))).toMatchObject({ passed: true });
  return { name, text: String(bytes) };
}

describe.skipIf(!CHROMIUM)("an exported page", () => {
  test("starts at its uptime, and cuts the power now or after a change", async () => {
    const { url, cwd } = await exported({ "app.wat": UNCLOSED }, ["app.wat", "--uptime", "5h"]);
    const page = await open(url);
    await cutTwice(page);
    await logOf(page).toContain("size 0 after 5 h");
    expect((await passesAsTest(page, cwd)).text).toMatch(
      /uptime: 5h.*power-cut: true.*power-cut: 2/s,
    );
  });

  test("plays, and saves a screenshot, a GIF and a test that passes", async () => {
    const { url, cwd } = await exported({ "app.wat": slowPainter() }, [
      "app.wat",
      "--sensor",
      "temperature=30",
    ]);
    const page = await open(url);
    await press(page, "GIF");
    await page.keyboard.down("z");
    await eventually(() => pixelOf(page)).toBe(MASK.A);
    const png = PNG.sync.read((await saved(page, "Screenshot")).bytes);
    expect([png.width, png.height, ...png.data.subarray(0, 3)]).toEqual([320, 240, 0, 8, 0]);
    await page.keyboard.up("z");
    await eventually(() => pixelOf(page)).toBe(0);
    expect(new GifReader((await saved(page, "Save GIF")).bytes).numFrames()).toBeGreaterThan(1);
    const { name, text } = await passesAsTest(page, cwd);
    expect(text).toMatch(/app: app.wat\nsensors:\n {2}temperature: "30"/);
    expect((await akira(["test", name], { cwd })).code).toBe(0);
    write(cwd, "app.wat", slowPainter().replace("buttons %d", "changed %d"));
    expect((await akira(["test", name], { cwd })).code).toBe(1);
  });

  test("opens from a static host", async () => {
    const { path } = await pageOf({ "app.wat": counter() });
    const server = createServer((_, response) =>
      response.setHeader("Content-Type", "text/html").end(readFileSync(path)),
    );
    await once(server.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void server.close());
    const page = await open(`http://127.0.0.1:${server.address().port}/game.html`);
    await counts(page, 1);
    await page.goto(`${page.url()}?from=mail#top`);
    await counts(page, 2);
  });

  test("gates each call, and restarts without a capability", async () => {
    const { url, cwd } = await pageOf({ "app.wat": slowPainter() });
    const page = await open(url);
    await page.getByRole("switch", { name: "input.read" }).click();
    await textOf(page, ".denial:not([hidden])").toMatch(/Denied .* input_get_buttons/);
    expect((await passesAsTest(page, cwd)).text).toMatch(/deny:\n {2}- input.read/);
  });

  test("slows to the board's speed on request, and keeps that in a test", async () => {
    const { url, cwd } = await exported({ "app.wat": painter() }, [
      "app.wat",
      "--board",
      "akiraconsole_prod",
    ]);
    const page = await open(url);
    await textOf(page, '[aria-label="On the device"]').toMatch(/Frame\s+127 ms.*factor of two/s);
    await page.getByRole("switch", { name: "Device time" }).click();
    await page.getByRole("switch", { name: "Device time", checked: true }).waitFor();
    await textOf(page, ".clock").toMatch(/ [678] fps/);
    expect((await passesAsTest(page, cwd)).text).toContain("device-time: true");
  });

  test("explains a trap, and saves it in a test", async () => {
    const { url, cwd } = await pageOf({ "app.wat": TRAPPER });
    const page = await open(url);
    await page.keyboard.press("z");
    await page.getByText("integer divide by zero").first().waitFor();
    await passesAsTest(page, cwd);
  });

  test("shows the audit, and withdraws it when another app is dropped", async () => {
    const body = `(data (i32.const 0) "far.example\\00") (func (export "main") (if (call $gpio_read (i32.const 4))
      (then (drop (call $net_connect (i32.const 0) (i32.const 0) (i32.const 443))))) ${idle})`;
    const { url, cwd } = await pageOf({
      "app.wat": wat(body, { capabilities: ["network.*", "gpio.read", "hid"] }),
    });
    const page = await open(url);
    const [audit] = JSON.parse(
      (await akira(["audit", "app.wat", "--format", "json"], { cwd })).stdout,
    ).apps;
    const shown = await page.getByRole("region", { name: "Audit" }).innerText();
    for (const text of [
      `${audit.risk} risk`,
      "far.example",
      "hid",
      ...audit.findings.map(({ message }) => message),
    ]) {
      expect(shown).toContain(text);
    }
    await drop(page, {
      "other.wasm": (await guest(`(func (export "main") ${idle})`, { name: "other" })).wasm,
    });
    await textOf(page, "h1").toBe("other");
    await textOf(page, '[aria-label="Audit"]').toMatch(/^AUDIT\s+None: this app was dropped/);
  });

  test("keeps files and settings by address and app, until they are wiped", async () => {
    const { url, cwd, path } = await pageOf({ "app.wat": counter() });
    const page = await open(url, { allowed: "file://" });
    await counts(page, 1);
    await page.reload();
    await counts(page, 2);
    await press(page, "Restart");
    await counts(page, 3);
    await passesAsTest(page, cwd);

    await drop(page, {
      "other.wasm": (await guest(counting, { name: "other", capabilities: KEEPS })).wasm,
    });
    await counts(page, 1);
    copyFileSync(path, join(cwd, "copy.html"));
    await page.goto(url.replace("page.html", "copy.html"));
    await counts(page, 1);

    await page.goto(url);
    await counts(page, 4);
    await press(page, "Wipe");
    await press(page, "Wipe and restart");
    await counts(page, 1);
    await page.reload();
    await counts(page, 2);
  });

  test.each([
    ["is damaged", '{"version":1,"files":7', /cannot be read, and is left as it is/],
    ["is of a later version", '{"version":2}', /of version 2/],
  ])("leaves stored data that %s alone, and says so", async (_, stored, message) => {
    const { url } = await pageOf({ "app.wat": counter() });
    const key = JSON.stringify(["akira", url, "counter"]);
    const before = (page) =>
      page.addInitScript(([key, text]) => localStorage.setItem(key, text), [key, stored]);
    const page = await open(url, { before });
    await textOf(page, ".toast").toMatch(message);
    await counts(page, 1);
    await press(page, "Restart");
    await counts(page, 1);
    expect(await page.evaluate((key) => localStorage.getItem(key), key)).toBe(stored);
  });

  test("says when the browser's storage is full", async () => {
    const { url } = await pageOf({ "app.wat": counter() });
    const before = (page) =>
      page.addInitScript(() => {
        for (let size = 2 ** 23, key = 0; size >= 1; key++) {
          try {
            localStorage.setItem(String(key), "x".repeat(size));
          } catch {
            size /= 2;
          }
        }
      });
    await textOf(await open(url, { before }), ".toast").toMatch(/storage takes no more/);
  });

  test("stops saving once another tab has, and says so", async () => {
    const { url } = await pageOf({ "app.wat": counter() });
    const page = await open(url);
    await eventually(() => page.evaluate(() => localStorage.length)).toBe(1);
    const [other] = await Promise.all([
      page.waitForEvent("popup"),
      page.evaluate(() => void window.open(location.href)),
    ]);
    await counts(other, 2);
    await page.bringToFront();
    await textOf(page, ".toast").toMatch(/Another tab/);
  });

  test.each([
    [
      "a socket",
      "(drop (call $net_connect (call $net_open (i32.const 0)) (i32.const 0) (i32.const 80)))",
      /no sockets.*far.example:80/,
    ],
    [
      "a port",
      "(drop (call $net_bind (call $net_open (i32.const 0)) (i32.const 8080)))",
      /no sockets.*port 8080/,
    ],
    ["a UART", "(drop (call $uart_open (i32.const 0) (i32.const 9600)))", /no serial ports/],
  ])(
    "says that it lacks %s when an app asks, and that run's test passes",
    async (_, call, message) => {
      const body = `(data (i32.const 0) "far.example\\00event %d\\n\\00") (func (export "main") ${call}
      (loop $ever (drop (call $delay (i32.const 50000)))
        (drop (call $net_event_pop (i32.const 64) (i32.const 4)))
        (drop (call $printf (i32.const 12) (i32.const 64))) (br $ever)))`;
      const { url, cwd } = await pageOf({
        "app.wat": wat(body, { capabilities: ["network.*", "uart"] }),
      });
      const page = await open(url);
      await textOf(page, ".toast").toMatch(message);
      await logOf(page).toMatch(/(event.*){3}/s);
      await passesAsTest(page, cwd);
    },
  );

  test("carries a provider, afresh for each run", async () => {
    const provider = `let reads = "</script>".length;
      export default () => ({ i2c: { light: { read: () => Uint8Array.of(++reads), write() {} } } });`;
    const body = `(data (i32.const 16) "lux %d\\n\\00") (func (export "main")
      (drop (call $i2c_read_reg (i32.const 0) (i32.const 0x23) (i32.const 0) (i32.const 0) (i32.const 1)))
      (drop (call $printf (i32.const 16) (i32.const 0))))`;
    const { url, cwd } = await exported(
      { "app.wat": wat(body, { capabilities: ["i2c"] }), ...boardWith(provider) },
      ON_BOARD,
    );
    const page = await open(url);
    await logOf(page).toContain("lux 10");
    await page.getByRole("switch", { name: "i2c" }).click();
    await logOf(page).toContain("lux 0");
    await page.getByRole("switch", { name: "i2c" }).click();
    await logOf(page).toContain("lux 10");
    await passesAsTest(page, cwd);
  });

  test("behaves as the firmware that it was exported for", async () => {
    const { url, cwd } = await exported({ "app.wat": slowPainter() }, [
      "app.wat",
      "--firmware",
      "1.5.8",
    ]);
    const page = await open(url);
    await page.getByText("unlinked import function (env, input_get_buttons)").first().waitFor();
    await textOf(page, '[aria-label="Audit"]').toContain("would not work on 1.5.8");
    expect((await passesAsTest(page, cwd)).text).toContain("firmware: 1.5.8");
  });

  test("runs several apps on one device", async () => {
    const { url, cwd } = await exported({ "a.wat": slowPainter(), "b.wat": counter() }, [
      "a.wat",
      "b.wat",
    ]);
    const page = await open(url);
    await textOf(page, "h1").toBe("painter, counter");
    await counts(page, 1);
    await passesAsTest(page, cwd);
  });

  test("keeps an app's name and text as text", async () => {
    const name = "</script></title><b id=x>";
    const line = "<!--<script></script><img id=x src=y>";
    const body = `(data (i32.const 16) "${line}\\n\\00") (func (export "main")
      (drop (call $storage_open (i32.const 16) (i32.const 0)))
      (drop (call $printf (i32.const 16) (i32.const 0))) ${idle})`;
    const manifest = {
      name,
      version: "$&<i id=x>",
      description: line,
      capabilities: ["storage.read"],
    };
    const page = await open((await pageOf({ "app.wat": wat(body, manifest) })).url);
    await textOf(page, "h1").toBe(name);
    await logOf(page).toContain(line);
    expect(await page.locator("#x").count()).toBe(0);
  });

  test("stays in hand while its app never waits", async () => {
    const page = await open(
      (await pageOf({ "app.wat": wat('(func (export "main") (loop $ever (br $ever)))') })).url,
    );
    await textOf(page, ".phase").toBe("Not answering");
    await drop(page, {
      "p.wasm": (await guest(counting, { name: "next", capabilities: KEEPS })).wasm,
    });
    await counts(page, 1);
  });

  test("with no app plays a dropped module or package, and refuses what it cannot", async () => {
    const { url, cwd } = await exported({}, []);
    const { page, problems, requests } = await openPage();
    await page.goto(url);
    await page.getByText("Drop an AkiraOS app here").waitFor();
    const app = await guest(counting, { name: "counter", capabilities: KEEPS });
    const { bytes } = packApp(app);
    for (const [file, content, message] of [
      ["a.wat", slowPainter(), /no assembler/],
      ["a.wasm", "hello", /a.wasm/],
      ["a.akpkg", bytes.subarray(0, -9), /not a sound package/],
    ]) {
      await drop(page, { [file]: content });
      await textOf(page, ".toast").toMatch(message);
    }
    await drop(page, { "counter.wasm": app.wasm });
    await counts(page, 1);
    await drop(page, { "counter.akpkg": bytes });
    await counts(page, 2);
    write(cwd, "counter.akpkg", bytes);
    await passesAsTest(page, cwd);
    expect({ problems, requests }).toEqual({ problems: [], requests: [url] });
  });
});
