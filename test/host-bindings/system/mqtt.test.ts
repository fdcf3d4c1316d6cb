import { once } from "node:events";
import { describe, expect, test } from "vitest";
import { matches } from "../../../devices/sim/system/mqtt-topics.ts";
import { freePort, mosquitto, patiently, startBroker } from "../../support/mosquitto.ts";
import { FAILS, puppets, recorded, sized } from "../../support/parts.ts";
import { puppet } from "../../support/puppet.ts";

const publish = (app, topic, text, retain = 0) =>
  app.call("mqtt_publish", topic, ...sized(text), 1, retain);

async function poll(app, timeout = 0) {
  const count = await app.call("mqtt_poll", 4096, 128, 8192, 256, timeout);
  return count < 0 ? count : `${await app.text(4096)} ${await app.read(8192, count)}`;
}

test.each([
  ["a/+/c", "a/b/c", true],
  ["a/+", "a/b/c", false],
  ["a/+", "a", false],
  ["a/#", "a", true],
  ["+/+", "/a", true],
  ["#", "$SYS/load", false],
  ["$SYS/#", "$SYS/load", true],
])("the filter %s matches %s: %s", (filter, topic, expected) => {
  expect(matches(filter, topic)).toBe(expected);
});

test("boards share the in-process broker, and its retained messages", async () => {
  const [a, b] = await puppets(2, ["mqtt"]);
  const published = recorded(a.device, "mqtt");
  expect(await publish(a, "home/door", "open", 1)).toBe(0);
  await publish(a, "home/bell", "missed");
  expect(await b.call("mqtt_subscribe", "home/+")).toBe(0);
  await publish(a, "home/bell", "ring");
  await publish(a, "work/bell", "ring");
  await a.device.send("mqtt", { topic: "home/long", data: "x".repeat(200) });
  expect([await poll(b), await poll(b), await poll(b), await poll(b, 5)]).toEqual([
    "home/door open",
    "home/bell ring",
    `home/long ${"x".repeat(160)}`,
    FAILS.EAGAIN,
  ]);
  expect(published[0]).toMatchObject({ topic: "home/door", text: "open", qos: 1, retain: true });
  await b.device.apps.stop("puppet");
  expect((await b.device.inspect("mqtt")).subscriptions).toEqual([]);
});

test("a poll with no timeout sleeps until a message comes", async () => {
  const app = await puppet(["mqtt"]);
  await app.device.send("mqtt", { connected: false });
  expect(await app.call("mqtt_connected")).toBe(0);
  expect(await publish(app, "t", "x")).toBe(FAILS.ENOTCONN);
  expect(await app.call("mqtt_subscribe", "t")).toBe(FAILS.ENOTCONN);
  await app.begin("mqtt_poll", 4096, 8, 8192, 2, -1);
  expect(await app.device.run()).toBe("idle");
  await app.device.send("mqtt", { connected: true, topic: "t", data: "cut short" });
  expect([await app.finish(), await app.text(8192)]).toEqual([2, "cu"]);
});

test("topics, sizes, filters and the rate have the firmware's limits", async () => {
  const app = await puppet(["mqtt"]);
  expect(await publish(app, "a/#", "x")).toBe(FAILS.EINVAL);
  expect(await publish(app, "a", "x".repeat(1025))).toBe(FAILS.EMSGSIZE);
  expect(await app.call("mqtt_subscribe", "a/#/b")).toBe(FAILS.EINVAL);
  for (const filter of "abcda") expect(await app.call("mqtt_subscribe", filter)).toBe(0);
  expect(await app.call("mqtt_subscribe", "e")).toBe(FAILS.ENOSPC);
  for (let count = 1; count <= 20; count++) expect(await publish(app, "a", `${count}`)).toBe(0);
  expect(await publish(app, "a", "21")).toBe(FAILS.EBUSY);
  expect(await poll(app)).toBe("a 5");
  await app.device.advance("100ms");
  expect(await publish(app, "a", "21")).toBe(0);
});

test("a light is announced to Home Assistant, commanded and reported", async () => {
  const app = await puppet(["mqtt"]);
  await app.device.send("mqtt", { node: "desk" });
  expect(await app.call("ha_light_register", "a/b", "Lamp")).toBe(FAILS.EINVAL);
  expect(await app.call("ha_light_register", "rgb", "Lamp")).toBe(0);
  await app.call("ha_light_report", "rgb", 1, 128, 1, 2, 3);
  const [config, state] = (await app.device.inspect("mqtt")).retained;
  expect(config.topic).toBe("homeassistant/light/desk_rgb/config");
  const { command_topic, state_topic } = JSON.parse(config.text);
  expect([command_topic, state.topic]).toEqual(["desk/light/rgb/set", state_topic]);
  expect(JSON.parse(state.text)).toMatchObject({ state: "ON", brightness: 128, color: { b: 3 } });
  async function commanded(data) {
    await app.write(4096, Buffer.alloc(20, 0xff));
    await app.device.send("mqtt", { topic: command_topic, data });
    const fields = await app.call("ha_light_poll", "rgb", 4096, 4100, 4104, 4108, 4112, 100);
    return [fields, ...new Int32Array(Uint8Array.from(await app.read(4096, 20)).buffer)];
  }
  expect(await commanded('{"state":"ON","color":{"r":9,"g":0,"b":7}}')).toEqual([
    5, 1, -1, 9, 0, 7,
  ]);
  expect(await commanded('{"state":"OFF","brightness":0}')).toEqual([3, 0, 0, -1, -1, -1]);
  expect(await commanded("{")).toEqual([0, -1, -1, -1, -1, -1]);
});

test("an address that is not a broker's ends the run, without repeating a password", async () => {
  const app = await puppet(["mqtt"], { mqtt: "ftp://me:secret@127.0.0.1" });
  const error = await app.call("mqtt_connected").catch((failure) => failure);
  expect(error.message).toBe("The MQTT broker's address is not a URL that can be used");
});

describe.skipIf(!mosquitto)("with mosquitto", () => {
  test("messages go both ways through a real broker, while virtual time keeps its pace", async () => {
    const { peer, url } = await startBroker(await freePort());
    await peer.publishAsync("to/board", "kept", { qos: 1, retain: true });
    await peer.subscribeAsync("from/#");
    const app = await puppet(["mqtt"], { mqtt: url });
    expect(await app.call("mqtt_connected")).toBe(1);
    await app.call("mqtt_subscribe", "to/+");
    expect(await poll(app, 10_000)).toBe("to/board kept");
    peer.once("message", (topic, data) =>
      setTimeout(() => peer.publish("to/board", `${topic} said ${data}`), 100),
    );
    expect(await publish(app, "from/board", "hello")).toBe(0);
    expect(await poll(app, 10_000)).toBe("to/board from/board said hello");
  });

  test("a broker that comes and goes is noticed, and gets the app's filters again", async () => {
    const port = await freePort();
    const first = await startBroker(port);
    const app = await puppet(["mqtt"], { mqtt: first.url });
    const connected = (value) =>
      patiently(async () => expect(await app.call("mqtt_connected")).toBe(value));
    await connected(1);
    first.child.kill();
    await once(first.child, "exit");
    await connected(0);
    expect(await publish(app, "news", "lost")).toBe(FAILS.ENOTCONN);
    expect(await app.call("mqtt_subscribe", "news")).toBe(FAILS.ENOTCONN);
    const { peer } = await startBroker(port);
    await peer.publishAsync("news", "back", { qos: 1, retain: true });
    await connected(1);
    expect(await poll(app, 10_000)).toBe("news back");
  });
});
