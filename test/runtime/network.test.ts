import { execFileSync } from "node:child_process";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { createServer as createTlsServer } from "node:tls";
import { expect, onTestFinished, test } from "vitest";
import { claimOwnPort } from "../../node/net/own-ports.ts";
import { akira, scratch } from "../support/cli.ts";
import { wat } from "../support/guest.ts";
import { program } from "../support/needs.ts";
import { EVENT, netPuppet } from "../support/net.ts";

async function listening(server) {
  onTestFinished(() => void server.close());
  await once(server.listen(0, "127.0.0.1"), "listening");
  return server.address().port;
}

const echo = (socket) => socket.on("error", () => {}).pipe(socket);

test("a client talks to a real server through its rings, which wrap", async () => {
  const port = await listening(createServer(echo));
  const app = await netPuppet(["network_client"]);
  const stream = await app.open(0, 40);
  expect(await app.call("net_tx_flush", stream.handle)).toBe(-128);
  await app.call("net_connect", stream.handle, "localhost", port);
  expect(await app.call("net_connect", stream.handle, "localhost", port)).toBe(-120);
  expect(await app.event()).toEqual([EVENT.connected, 0, 0]);
  for (const message of ["first message", "second message", "third message"]) {
    await stream.write(message);
    expect([await app.event(), await stream.read()]).toEqual([[EVENT.data, 0, 0], message]);
  }
});

test("virtual time does not outrun a slow peer, and speeds up again once the socket is closed", async () => {
  const port = await listening(createServer((socket) => setTimeout(() => socket.end("late"), 300)));
  const app = await netPuppet(["network.use"]);
  const stream = await app.open(0);
  await app.call("net_connect", stream.handle, "127.0.0.1", port);
  expect([await app.event(), await app.event(), await app.event()].map(([type]) => type)).toEqual([
    1, 3, 2,
  ]);
  await app.device.advance("10m");
  expect(await stream.read()).toBe("late");
});

test("a server on loopback answers a peer that sends and half-closes at once", async () => {
  const app = await netPuppet(["network_server"]);
  const listener = await app.call("net_open", 0);
  expect([
    await app.call("net_bind", listener, 0),
    await app.call("net_listen", listener, 4),
  ]).toEqual([0, 0]);
  const [{ port }] = await app.device.inspect("network");
  const peer = connect(port, "127.0.0.1").end("ping");
  const [answer, closed] = [once(peer, "data"), once(peer, "close")];
  expect(await app.event()).toEqual([EVENT.accepted, 0, 1]);
  const stream = await app.attach(1);
  expect([await app.event(), await stream.read()]).toEqual([[EVENT.data, 1, 0], "ping"]);
  await stream.write("pong");
  expect(await app.call("net_tx_flush", 1)).toBeGreaterThanOrEqual(0);
  expect([String((await answer)[0]), await app.event()]).toEqual(["pong", [EVENT.closed, 1, 0]]);
  expect(await app.call("net_bind", await app.call("net_open", 0), port)).toBe(-112);
  await closed;
});

test("datagrams go both ways", async () => {
  const server = createSocket("udp4").on("message", (data, { port }) =>
    server.send(`${data}!`, port, "127.0.0.1"),
  );
  onTestFinished(() => void server.close());
  await once(server.bind(0, "127.0.0.1"), "listening");
  const app = await netPuppet(["network.use"]);
  const stream = await app.open(1);
  expect(await app.call("net_listen", stream.handle, 1)).toBe(-107);
  await app.call("net_connect", stream.handle, "127.0.0.1", server.address().port);
  await app.event();
  await stream.write("hi");
  expect([(await app.event())[0], await stream.read()]).toEqual([EVENT.data, "hi!"]);
});

test("a closed port, and a port that akira serves, are errors by event", async () => {
  const server = createServer(() => expect.unreachable());
  const port = await listening(server);
  const release = claimOwnPort(port);
  const app = await netPuppet(["network.use"]);
  await app.call("net_connect", await app.call("net_open", 0), "127.0.0.1", port);
  expect(await app.event()).toEqual([EVENT.error, 0, 13]);
  release();
  await once(server.close(), "close");
  await app.call("net_connect", await app.call("net_open", 0), "127.0.0.1", port);
  expect(await app.event()).toEqual([EVENT.error, 0, 111]);
});

test("connecting and listening are gated apart, and network_policy is enforced", async () => {
  const attempts = async (capabilities, network_policy) => {
    const app = await netPuppet(capabilities, { offline: true, fields: { network_policy } });
    const on = async (name, ...args) => app.call(name, await app.call("net_open", 0), ...args);
    return [
      await on("net_connect", "Good.test", 80),
      await on("net_connect", "bad.test", 80),
      await on("net_connect", "good.test", 81),
      await on("net_bind", 80),
    ];
  };
  expect(await attempts(["network_client"])).toEqual([0, 0, 0, -1]);
  expect(await attempts(["network_server"])).toEqual([-1, -1, -1, 0]);
  expect(await attempts(["network.use"], { deny_all: true })).toEqual([-13, -13, -13, -13]);
  expect(
    await attempts(["network.use"], { allowed_hosts: ["good.test"], allowed_ports: [80] }),
  ).toEqual([0, -13, -13, 0]);
});

test("an offline board's peer is scripted, and what finds no room in the ring is dropped", async () => {
  const app = await netPuppet(["network.use"], { offline: true });
  const sent = [];
  app.device.on(
    "net",
    (event) => event.action === "send" && sent.push(Buffer.from(event.data).toString()),
  );
  const stream = await app.open(0, 2000);
  await app.call("net_connect", 0, "example.test", 80);
  await app.device.send("network", { event: "connected" });
  await app.device.send("network", { event: "data", data: "x".repeat(3200) });
  await stream.write("out");
  await app.device.advance("1s");
  expect([sent, (await stream.read()).length, (await stream.read()).length]).toEqual([
    ["out"],
    1500,
    200,
  ]);
});

test("handles run out, and a ring with a forged header harms nothing", async () => {
  const app = await netPuppet(["network.use"], { offline: true });
  const stream = await app.open(0);
  await app.call("net_connect", 0, "example.test", 80);
  await app.device.send("network", { event: "connected" });
  await app.event();
  await app.write(stream.tx, Buffer.alloc(16, 0xff).fill(0, 4, 8));
  expect(await app.call("net_tx_flush", 0)).toBe(0);
  const results = [];
  for (const type of [0, 1, 2, 0, 3]) results.push(await app.call("net_open", type));
  expect([results, await app.call("net_close", 4)]).toEqual([[1, 2, 3, -28, -22], -22]);
  // WAMR raises a trap when the firmware asks it to check such an address.
  await expect(app.call("net_rx_bind", 0, 2 ** 30, 64)).rejects.toThrow("out of bounds");
});

const openssl = program("openssl");

test.skipIf(!openssl)(
  "TLS checks the certificate, and serves an app that polls in a busy loop",
  async () => {
    const folder = scratch();
    const [key, cert] = ["key.pem", "cert.pem"].map((name) => join(folder, name));
    const request =
      "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=localhost".split(" ");
    execFileSync(openssl, [...request, "-keyout", key, "-out", cert], { stdio: "ignore" });
    const port = await listening(
      createTlsServer({ key: readFileSync(key), cert: readFileSync(cert) }, (socket) =>
        socket.on("error", () => {}).write("secret"),
      ),
    );
    const body = `(data (i32.const 8) "localhost\\00") (func (export "main") (local $tries i32)
    (drop (call $net_rx_bind (call $net_open (i32.const 2)) (i32.const 100) (i32.const 100)))
    (drop (call $net_connect (i32.const 0) (i32.const 8) (i32.const ${port})))
    (loop $poll (br_if $poll (i32.and (i32.lt_s (call $net_event_pop (i32.const 32) (i32.const 4)) (i32.const 3))
      (i32.lt_s (local.tee $tries (i32.add (local.get $tries) (i32.const 1))) (i32.const 2000)))))
    (drop (call $printf_native (i32.const 118))))`;
    writeFileSync(join(folder, "tls.wat"), wat(body, { capabilities: ["network.use"] }));
    const run = (env) => akira(["run", "tls.wat", "--fast"], { cwd: folder, env });
    expect((await run({ NODE_EXTRA_CA_CERTS: cert })).stdout).toBe("secret\n");
    expect(await run({})).toMatchObject({
      stdout: "\n",
      stderr: expect.stringMatching(/TLS with localhost.*self.signed/),
    });
  },
);
