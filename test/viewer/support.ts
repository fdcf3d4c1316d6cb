import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, onTestFinished } from "vitest";
import { WebSocket } from "ws";
import { launchBrowser } from "../support/browser.ts";
import { BIN, scratch, startAkira } from "../support/cli.ts";
import { wat } from "../support/guest.ts";

export const ADDRESS = /http:\/\/127\.0\.0\.1:\d+\/[\w-]{22}\//;

/** Every 10 ms it fills the screen with the button mask, and logs each new mask but zero. */
export function painter({ millis = 10, name = "painter" } = {}) {
  return wat(
    `(data (i32.const 16) "buttons %d\\n\\00")
    (func (export "main") (local $mask i32) (local $last i32)
      (loop $ever
        (local.set $mask (call $input_get_buttons))
        (if (i32.and (i32.ne (local.get $mask) (local.get $last)) (i32.ne (local.get $mask) (i32.const 0)))
          (then (i32.store (i32.const 0) (local.get $mask))
            (drop (call $printf (i32.const 16) (i32.const 0)))))
        (local.set $last (local.get $mask))
        (drop (call $display_clear (local.get $mask)))
        (drop (call $display_flush))
        (drop (call $delay (i32.const ${millis * 1000})))
        (br $ever)))`,
    { name, capabilities: ["display.write", "input.read"] },
  );
}

/** A `painter` for a browser, which pays for each frame. */
export const slowPainter = (options) => painter({ millis: 50, ...options });

/** Fills the screen with red, and traps once a button is pressed. */
export const TRAPPER = wat(
  `(func (export "main")
    (drop (call $display_clear (i32.const 0xf800)))
    (drop (call $display_flush))
    (loop $wait (drop (call $delay (i32.const 10000))) (br_if $wait (i32.eqz (call $input_get_buttons))))
    (drop (i32.div_u (i32.const 1) (i32.const 0))))`,
  { name: "trapper", capabilities: ["display.write", "input.read"] },
);

/** A browser that writes down the address that it was given. */
export function browserIn(folder) {
  const BROWSER = join(folder, "browser");
  writeFileSync(BROWSER, '#!/bin/sh\nprintf %s "$1" > "$0.url"\n');
  chmodSync(BROWSER, 0o755);
  const opened = () => existsSync(`${BROWSER}.url`) && readFileSync(`${BROWSER}.url`, "utf8");
  return { env: { BROWSER }, opened };
}

/** `akira run app.wat --view`, in a folder of its own. */
export async function serve(app, flags = [], files = {}) {
  const cwd = scratch({ "app.wat": app, ...files });
  const run = startAkira(["run", "app.wat", "--view", ...flags], { cwd });
  const [url] = await run.printed(ADDRESS);
  return { ...run, cwd, url };
}

/** Runs a program with a terminal for its input and output, by util-linux's `script`. */
export function onTerminal(args, { cwd, env = {}, program = [process.execPath, BIN] }) {
  const line = [...program, ...args].map((word) => `'${word}'`).join(" ");
  const child = spawn("script", ["-qefc", `exec ${line}`, "/dev/null"], {
    cwd,
    env: { ...process.env, CI: undefined, NO_COLOR: "1", NODE_EXTRA_CA_CERTS: undefined, ...env },
  });
  onTestFinished(() => void child.kill("SIGKILL"));
  let output = "";
  child.stdout.on("data", (text) => {
    output += text;
  });
  return {
    type: (text) => child.stdin.write(text),
    interrupt: () => child.stdin.write("\x03"),
    finished: once(child, "close").then(([code]) => ({ code, output })),
    async printed(pattern) {
      await eventually(() => output).toMatch(pattern);
      return output.match(pattern)[0];
    },
  };
}

export function eventually(look) {
  return expect.poll(look, { timeout: 15_000, interval: 50 });
}

export function socketAddress(url) {
  return `${url.replace("http", "ws")}socket`;
}

/** A tab without a browser. It keeps the latest of what it is sent, and answers unless `stalled`. */
export async function connect(url, { stalled = false } = {}) {
  const socket = new WebSocket(socketAddress(url));
  const send = (message) => socket.send(JSON.stringify(message));
  const tab = {
    socket,
    send,
    frames: 0,
    pictures: 0,
    statuses: 0,
    lines: { log: [], calls: [], traffic: [] },
  };
  onTestFinished(() => socket.terminate());
  socket.on("message", (data, isBinary) => {
    const message = isBinary ? { type: "frame", pixel: data.readUInt16LE(0) } : JSON.parse(data);
    tab[message.type] = message;
    const isFrame = isBinary || message.type === "same-frame";
    if (isBinary) tab.pictures++;
    if (isFrame) tab.frames++;
    else if (message.type === "status") tab.statuses++;
    else if (message.type !== "seeking") return;
    for (const [name, lines] of Object.entries(message.lines ?? {})) tab.lines[name].push(...lines);
    if (!stalled) send({ type: "seen", what: isFrame ? "frame" : "status" });
  });
  await once(socket, "open");
  await eventually(() => tab.status).toBeDefined();
  return tab;
}

/** One Chromium for a file's tests. Gives the way to open a page, which must stay free of errors. */
export function useBrowser() {
  let launching;
  afterAll(async () => (await launching)?.close());
  return async (url, { before, allowed = url, ...options } = {}) => {
    launching ??= launchBrowser();
    const page = await (await launching).newPage({
      viewport: { width: 1280, height: 800 },
      ...options,
    });
    const problems = [];
    page.on("pageerror", (error) => problems.push(error.message));
    page.on(
      "console",
      (message) => /Content Security|Trusted/.test(message.text()) && problems.push(message.text()),
    );
    page.on(
      "request",
      (request) => request.url().startsWith(allowed) || problems.push(request.url()),
    );
    onTestFinished(async () => {
      await page.close();
      expect(problems).toEqual([]);
    });
    page.setDefaultTimeout(15_000);
    await before?.(page);
    await page.goto(url);
    await page.locator("h1", { hasNotText: /^akira$/ }).waitFor();
    return page;
  };
}

/** The screen's top left pixel on the page, in RGB565. */
export function pixelOf(page) {
  return page.evaluate(() => {
    const [red, green, blue] = document
      .querySelector("canvas")
      .getContext("2d")
      .getImageData(0, 0, 1, 1).data;
    return ((red >> 3) << 11) | ((green >> 2) << 5) | (blue >> 3);
  });
}

export const MASK = { HOME: 2, UP: 4, DOWN: 8, LEFT: 16, RIGHT: 32, A: 64, B: 128, X: 256, Y: 512 };

export const press = (page, name) =>
  page.getByRole("button", { name, exact: true }).first().click();
export const textOf = (page, selector) =>
  eventually(() => page.locator(selector).first().innerText());

export async function saved(page, name) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, name)]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

export async function drop(page, files) {
  const sent = Object.entries(files).map(([name, content]) => [name, [...Buffer.from(content)]]);
  await page.evaluate((entries) => {
    const dataTransfer = new DataTransfer();
    for (const [name, bytes] of entries)
      dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
  }, sent);
}

/** Logs the length of its file and the hours of uptime, then appends to the file and never closes it. */
export const UNCLOSED = wat(
  `(data (i32.const 16) "log\\00size %d after %d h\\n\\00")
  (func (export "main") (local $file i32)
    (i32.store (i32.const 0)
      (call $storage_read (call $storage_open (i32.const 16) (i32.const 0)) (i32.const 512) (i32.const 99)))
    (if (i32.lt_s (i32.load (i32.const 0)) (i32.const 0)) (then (i32.store (i32.const 0) (i32.const 0))))
    (i32.store (i32.const 4) (i32.div_u (call $rtc_get_uptime_ms) (i32.const 3600000)))
    (drop (call $printf (i32.const 20) (i32.const 0)))
    (local.set $file (call $storage_open (i32.const 16) (i32.const 2)))
    (loop $ever
      (drop (call $storage_write (local.get $file) (i32.const 16) (i32.const 1)))
      (drop (call $delay (i32.const 100000)))
      (br $ever)))`,
  { capabilities: ["storage.read", "storage.write", "rtc.read"] },
);

/** On a page that runs `UNCLOSED`: cuts at once, arms a cut and calls it off, and lets another come. */
export async function cutTwice(page) {
  const card = page.getByRole("region", { name: "Power cut" });
  const click = (name) => card.getByRole("button", { name }).click();
  const state = () => eventually(() => card.getByRole("status").textContent());
  await click("Cut power now");
  await state().toBe("1 cut so far.");
  await card.getByLabel("After changes").fill("9999");
  await click("Arm");
  await state().toMatch(/Armed: \d+ of 9999/);
  await click("Call off");
  await card.getByLabel("After changes").fill("2");
  await click("Arm");
  await state().toBe("2 cuts so far.");
  await textOf(page, ".lines").toMatch(/(size 0 after 0 h.*){2}/s);
}
