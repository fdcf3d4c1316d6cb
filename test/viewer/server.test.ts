import { once } from "node:events";
import { request } from "node:http";
import { expect, test } from "vitest";
import { WebSocket } from "ws";
import { isOwnPort } from "../../node/net/own-ports.ts";
import { MAX_TABS } from "../../viewer/server/server.ts";
import { Viewer } from "../../viewer/server/viewer.ts";
import { wat } from "../support/guest.ts";
import { connect, eventually, painter, serve, socketAddress } from "./support.ts";

async function ask(url, options = {}) {
  const [response] = await once(request(url, options).end(), "response");
  return {
    status: response.statusCode,
    headers: response.headers,
    body: (await response.toArray()).join(""),
  };
}

function greet(address, options) {
  const socket = new WebSocket(address, options);
  return once(socket, "open").then(
    () => socket.terminate() ?? "welcome",
    (error) => error.message,
  );
}

test("only a request with the secret, from the page's own host and origin, is answered", async () => {
  const { url } = await serve(painter());
  const { origin, port } = new URL(url);
  const wrong = `${origin}/${"x".repeat(22)}/`;
  const page = await ask(url);
  expect(page.status).toBe(200);
  expect(page.headers["content-security-policy"]).toMatch(
    /^default-src 'none'; script-src 'self';/,
  );
  for (const address of [origin, wrong, `${origin}/page.js`, `${url}..%2f..%2fpackage.json`]) {
    expect((await ask(address)).status).toBe(404);
  }
  expect(await greet(socketAddress(url), { origin })).toBe("welcome");
  expect(await greet(socketAddress(wrong))).toContain("403");
  for (const headers of [
    { host: `site.example:${port}` },
    { origin: "http://site.example" },
    { origin: "null" },
  ]) {
    expect((await ask(url, { headers })).status).toBe(403);
    expect(await greet(socketAddress(url), { headers })).toContain("403");
  }
  const huge = await ask(`${url}app?file=a.wasm`, {
    method: "POST",
    headers: { "content-length": 2 ** 30 },
  });
  expect(huge).toMatchObject({ status: 422, body: expect.stringContaining("a.wasm is too large") });
  expect((await ask(`${url}file?app=painter&path=../../x`)).status).toBe(422);
});

test("its port is kept from guests while it serves, and it takes only so many tabs", async () => {
  const viewer = new Viewer();
  const url = await viewer.listen();
  const port = Number(new URL(url).port);
  expect(isOwnPort(port)).toBe(true);
  await Promise.all(
    Array.from({ length: MAX_TABS }, () => once(new WebSocket(socketAddress(url)), "open")),
  );
  expect(await greet(socketAddress(url))).toContain("403");
  await viewer.close();
  await eventually(() => isOwnPort(port)).toBe(false);
});

test("a malformed or oversized message ends its own connection, and nothing else", async () => {
  const { url } = await serve(painter());
  const good = await connect(url);
  const unlisted = { type: "input", part: "files", input: { action: "fault", full: true } };
  for (const [text, code] of [
    ["{", 1007],
    [JSON.stringify(unlisted), 1007],
    ["x".repeat(5000), 1009],
  ]) {
    const { socket } = await connect(url);
    socket.send(text);
    expect((await once(socket, "close"))[0]).toBe(code);
  }
  good.send({ type: "input", part: "buttons", input: { button: "TURBO", pressed: true } });
  await eventually(() => good.refusal?.message).toContain("no button 'TURBO'");
  good.send({ type: "input", part: "buttons", input: { button: "A", pressed: true } });
  await eventually(() => good.frame.pixel).toBe(64);
});

test("a stalled tab is sent nothing more, holds nobody up, and then gets the latest frame", async () => {
  const { url } = await serve(painter());
  const stalled = await connect(url, { stalled: true });
  const lively = await connect(url);
  lively.send({ type: "input", part: "buttons", input: { button: "B", pressed: true } });
  await eventually(() => lively.frames).toBeGreaterThan(40);
  expect([stalled.frames, stalled.statuses]).toEqual([2, 1]);
  stalled.send({ type: "seen", what: "frame" });
  await eventually(() => stalled.frame.pixel).toBe(128);
});

test("a frame that is the same as the last is counted, and its pixels are not sent again", async () => {
  const tab = await connect((await serve(painter())).url);
  await eventually(() => tab.frames).toBeGreaterThan(5);
  expect(tab.pictures).toBe(1);
  tab.send({ type: "input", part: "buttons", input: { button: "B", pressed: true } });
  await eventually(() => tab.frame.pixel).toBe(128);
  expect(tab.pictures).toBe(2);
});

test("calls come with the filter that they have passed, and never with another", async () => {
  const tab = await connect((await serve(painter())).url);
  const seen = new Set();
  tab.socket.on("message", () => {
    for (const { text } of tab.lines.calls.splice(0)) {
      seen.add(`${tab.status.tracedWith}: ${text.split("(")[0]}`);
    }
  });
  for (const filter of ["delay", "display_flush"]) {
    tab.send({ type: "trace", filter });
    await eventually(() => [...seen]).toContain(`${filter}: ${filter}`);
  }
  expect(seen.size).toBe(2);
});

test("a filtered trace misses no call among thousands of others, and denials give the line to add", async () => {
  const app = wat(
    `(func (export "main") (local $count i32) (loop $ever
      (drop (call $display_pixel (i32.const 0) (i32.const 0) (i32.const 0)))
      (local.set $count (i32.add (local.get $count) (i32.const 1)))
      (if (i32.eqz (i32.rem_u (local.get $count) (i32.const 3000))) (then
        (drop (call $adc_read (i32.div_u (local.get $count) (i32.const 3000))))
        (drop (call $delay (i32.const 20000)))))
      (br $ever)))`,
    { capabilities: ["display.write"] },
  );
  const tab = await connect((await serve(app)).url);
  tab.send({ type: "trace", filter: "-display, -delay" });
  await eventually(() => tab.lines.calls.length).toBeGreaterThan(20);
  const numbers = tab.lines.calls.flatMap(
    ({ text }) => text.match(/^adc_read\(channel=(\d+)\)/)?.[1] ?? [],
  );
  expect(numbers.map(Number)).toEqual(numbers.map((_, at) => Number(numbers[0]) + at));
  expect(numbers.length).toBeGreaterThan(10);
  expect(tab.status.apps[0].capabilities).toMatchObject([
    {
      name: "adc",
      standing: "undeclared",
      calls: 0,
      denial: { remedy: expect.stringContaining('"adc"') },
    },
    { name: "display.write", standing: "granted" },
  ]);
});

test.each([
  ["gpio", "(call $gpio_configure (i32.const 12) (i32.const 2))", [0, 1]],
  ["gpio", "(call $gpio_configure (i32.const 12) (i32.const 1))", [1, 0]],
  ["fs", "(call $fs_open (i32.const 8) (i32.const 9))", [0, 1]],
])(
  "a call counts for the capability that its arguments need: %s %s",
  async (area, call, counts) => {
    const app = wat(
      `(data (i32.const 8) "f\\00")
    (func (export "main") (drop ${call}) (loop (drop (call $delay (i32.const 99999))) (br 0)))`,
      { capabilities: [`${area}.read`, `${area}.write`] },
    );
    const tab = await connect((await serve(app)).url);
    await eventually(() => tab.status.apps[0].capabilities.map(({ calls }) => calls)).toEqual(
      counts,
    );
  },
);

test("an app in an endless loop is said not to answer, gives up its files, and can be restarted", async () => {
  const app = wat(
    `(func (export "main")
      (loop $wait (drop (call $delay (i32.const 10000))) (br_if $wait (i32.eqz (call $input_get_buttons))))
      (i32.store (i32.const 8) (i32.const 0x6968))
      (drop (call $storage_write (call $storage_open (i32.const 8) (i32.const 1)) (i32.const 8) (i32.const 2)))
      (loop $ever (br $ever)))`,
    { capabilities: ["input.read", "storage.write"] },
  );
  const { url } = await serve(app);
  const tab = await connect(url);
  tab.send({ type: "input", part: "buttons", input: { button: "A", pressed: true } });
  await eventually(() => tab.status.phase).toBe("stuck");
  expect(await (await fetch(`${url}file?app=guest&path=hi`)).text()).toBe("hi");
  tab.send({ type: "restart" });
  await eventually(() => tab.status.phase).toBe("running");
});
