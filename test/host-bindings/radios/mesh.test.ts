import { expect, test } from "vitest";
import { guest } from "../../support/guest.ts";
import { FAILS, puppets, recorded, sized } from "../../support/parts.ts";
import { puppet } from "../../support/puppet.ts";

const id = (short) => Uint8Array.of(0, 0, 0, 0, 0, 0, 0, short);

/** Nodes 1, 2 and 3 in a row: the ends are out of each other's range. */
async function row() {
  const nodes = await puppets(3, ["mesh"]);
  for (const [index, node] of nodes.entries()) {
    expect(await node.call("mesh_init", index + 1, index === 2 ? "far" : 0, index, 0)).toBe(0);
    await node.call("mesh_start");
  }
  await nodes[0].device.send("mesh", { neighbours: [2] });
  return nodes;
}

async function pop(app, timeout = 0) {
  const [from, data] = [app.buffer(8), app.buffer(200)];
  const count = await app.call("mesh_recv_pop", from, data, 200, timeout);
  return count < 0 ? count : `${(await app.read(from, 8))[7]}: ${await app.read(data, count)}`;
}

test("a message is relayed to a node that is out of range", async () => {
  const [a, b, c] = await row();
  expect(await a.call("mesh_send", id(3), ...sized("hello"))).toBe(0);
  expect([await pop(b), await pop(c)]).toEqual([FAILS.EAGAIN, "1: hello"]);
  expect(await a.call("mesh_send", id(9), ...sized("hello"))).toBe(FAILS.EHOSTUNREACH);
  await b.call("mesh_get_stats", 2048);
  expect([...new Uint32Array(Uint8Array.from(await b.read(2048, 24)).buffer)]).toEqual([
    2, 0, 0, 1, 2, 0,
  ]);
  expect(await a.call("mesh_get_nodes", 2048, 16)).toBe(2);
  const far = await a.read(2048 + 52, 52);
  expect([far[7], far.readInt32LE(40), far[44], far.readInt8(45)]).toEqual([3, 2, 2, -60]);
  expect([await a.text(2048 + 8), await a.text(2048 + 60)]).toEqual(["akira-02", "far"]);
});

test("a broadcast goes no further than its hops", async () => {
  const [a, b, c] = await row();
  await a.call("mesh_broadcast", ...sized("near"), 1);
  await a.call("mesh_broadcast", ...sized("all"), 2);
  expect([await pop(b), await pop(b), await pop(c, 500)]).toEqual(["1: near", "1: all", "1: all"]);
  expect(await pop(a)).toBe(FAILS.EAGAIN);
});

test("a hop is tried three times", async () => {
  const [a, b] = await row();
  await b.device.send("air", { drop: 2 });
  expect(await a.call("mesh_send", id(2), ...sized("third time"))).toBe(0);
  await b.device.send("air", { drop: 3 });
  expect(await a.call("mesh_send", id(2), ...sized("never"))).toBe(FAILS.ETIMEDOUT);
  expect([await pop(b), await pop(b)]).toEqual(["1: third time", FAILS.EAGAIN]);
});

test("a distributed app is installed on the node that receives it", async () => {
  const [a, b] = await row();
  const { wasm } = await guest(`(func (export "main"))`);
  expect(await a.call("mesh_distribute_app", id(2), "gift", ...sized(wasm))).toBe(0);
  expect((await b.device.apps.list()).map(({ name }) => name)).toEqual(["puppet", "gift"]);
});

test("a node has one app on the air at a time, even if its sender was cut off", async () => {
  const [a, b] = await row();
  const { wasm } = await guest(`(func (export "main"))`);
  await a.begin("mesh_distribute_app", id(2), "first", ...sized(wasm));
  await a.device.advance(2);
  await a.device.apps.restart("puppet");
  await a.device.advance(1);
  await a.call("mesh_init", 1, 0, 0, 0);
  await a.call("mesh_start");
  await a.call("mesh_distribute_app", id(2), "second", ...sized(wasm));
  expect((await b.device.apps.list()).map(({ name }) => name)).toEqual(["puppet", "second"]);
});

test("an app that comes over the mesh may replace the app that listens for it", async () => {
  const [a, b] = await row();
  const { wasm } = await guest(`(func (export "main"))`, { version: "2.0.0" });
  await a.call("mesh_distribute_app", id(2), "puppet", ...sized(wasm));
  expect(await b.device.apps.list()).toMatchObject([{ name: "puppet", version: "2.0.0" }]);
  expect(await a.call("mesh_send", id(3), ...sized("anyone?"))).toBe(FAILS.EHOSTUNREACH);
});

test("a lone board talks to scripted nodes, within a session that ends with its app", async () => {
  const app = await puppet(["mesh"]);
  const sent = recorded(app.device, "mesh");
  expect(await app.call("mesh_start")).toBe(FAILS.ENODEV);
  expect(await app.call("mesh_init", 256, "me", 0, 0)).toBe(FAILS.EINVAL);
  await app.call("mesh_init", 1, "me", 0, 0);
  expect(await app.call("mesh_init", 1, "me", 0, 0)).toBe(FAILS.EALREADY);
  await app.call("mesh_start");
  await app.device.send("mesh", { nodes: [{ id: 7 }], data: "hi" });
  expect(await pop(app)).toBe("7: hi");
  expect(await app.call("mesh_send", id(7), 1024, 201)).toBe(FAILS.EMSGSIZE);
  expect(await app.call("mesh_send", id(7), ...sized("yo"))).toBe(0);
  expect(sent).toMatchObject([{ to: "0000000000000007", text: "yo" }]);
  await app.device.apps.stop("puppet");
  expect(await app.device.inspect("mesh")).toMatchObject({ self: null, running: false });
});

test("a node that has stopped relays nothing", async () => {
  const [a, b] = await row();
  expect(await b.call("mesh_stop")).toBe(0);
  expect(await a.call("mesh_send", id(3), ...sized("hello"))).toBe(FAILS.EHOSTUNREACH);
  expect(await b.call("mesh_stop")).toBeLessThan(0);
});
