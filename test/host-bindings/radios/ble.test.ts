import { expect, test } from "vitest";
import { FAILS, puppets, received, recorded, sized } from "../../support/parts.ts";
import { puppet } from "../../support/puppet.ts";

const uuid = (number) => `19B1000${number}-E8F2-537E-4F6C-D104768A1214`;

/** One service, with a switch (read, write) and a meter (read, notify). */
async function peripheral(options) {
  const app = await puppet(["ble"], options);
  expect(await app.call("ble_advertise")).toBe(FAILS.EINVAL);
  await app.call("ble_init");
  await app.call("ble_set_local_name", "Lamp");
  const service = await app.call("ble_service_create", uuid(0));
  for (const [index, properties] of [2 | 8, 2 | 16].entries()) {
    const characteristic = await app.call("ble_char_create", uuid(index + 1), properties, 4);
    await app.call("ble_service_add_char", service, characteristic);
  }
  await app.call("ble_add_service", service);
  await app.call("ble_set_advertised_service", service);
  expect(await app.call("ble_advertise")).toBe(0);
  return app;
}

async function pop(app) {
  await app.write(2048, Buffer.alloc(6, 0xee));
  const type = await app.call("ble_event_pop", 2048, 5);
  return [type, (await app.read(2048, 6)).toString("hex")];
}

test.each(["latest", "1.5.8"])("a central connects, writes and reads on %s", async (firmware) => {
  const app = await peripheral({ firmware });
  expect(await app.device.inspect("ble")).toMatchObject({
    name: "Lamp",
    advertising: true,
    advertisedService: uuid(0).toLowerCase(),
  });
  await app.device.send("ble", { connect: true, write: "19b10001", data: [1, 2] });
  expect(await app.call("ble_is_connected")).toBe(1);
  expect(await app.call("ble_advertise")).toBe(FAILS.EBUSY);
  expect(await received(app, "ble_char_read", [0])).toBe("\x01\x02");
  await app.call("ble_char_write", 1, ...sized("42"));
  expect(await app.device.send("ble", { read: uuid(2), connect: false })).toMatchObject({
    text: "42",
  });
  expect([await pop(app), await pop(app), await pop(app), await pop(app)]).toEqual([
    [1, "01000000eeee"],
    [3, "0300020001ee"],
    [2, "02000000eeee"],
    [0, "eeeeeeeeeeee"],
  ]);
});

test("only a central that has subscribed is notified", async () => {
  const app = await peripheral();
  const events = recorded(app.device, "ble");
  await app.device.send("ble", { connect: true });
  await app.call("ble_char_write", 1, ...sized("a"));
  await app.device.send("ble", { subscribe: uuid(2) });
  await app.call("ble_char_write", 1, ...sized("b"));
  await app.device.send("ble", { connect: false });
  await app.call("ble_char_write", 1, ...sized("c"));
  expect(events).toMatchObject([{ action: "notify", uuid: uuid(2).toLowerCase(), text: "b" }]);
});

test("advertising starts again 500 ms after a disconnection, unless the app stops it", async () => {
  const app = await peripheral();
  const advertisesAfter = async (millis) => {
    await app.device.advance(millis);
    return (await app.device.inspect("ble")).advertising;
  };
  const visit = async () => {
    await app.device.send("ble", { connect: true });
    await app.device.send("ble", { connect: false });
  };
  await visit();
  expect([await advertisesAfter(499), await advertisesAfter(1)]).toEqual([false, true]);
  await visit();
  await app.call("ble_advertise");
  await app.device.send("ble", { connect: true });
  expect(await advertisesAfter(1000)).toBe(false);
  await app.device.send("ble", { connect: false });
  await app.call("ble_stop_advertise");
  expect(await advertisesAfter(1000)).toBe(false);
});

test("a central is told why it cannot do what a real one could not", async () => {
  const { device } = await peripheral();
  const refused = (input, message) => expect(device.send("ble", input)).rejects.toThrow(message);
  await refused({ read: uuid(1) }, "No BLE central is connected");
  await refused({ connect: true, read: "19b1" }, "more than one BLE characteristic");
  await expect(device.send("ble", { read: "19b1" })).rejects.toMatchObject({
    remedy: expect.stringMatching(/19b10001-.*19b10002-/),
  });
  await refused({ read: uuid(9) }, "no BLE characteristic");
  await refused({ write: uuid(2), data: "x" }, "may not write");
  await refused({ write: uuid(1), data: "12345" }, "ble.data cannot be");
  await device.apps.stop("puppet");
  await refused({ connect: true }, "not advertising");
  expect((await device.inspect("ble")).services).toEqual([]);
});

test("the table has the firmware's limits", async () => {
  const app = await peripheral();
  expect(await app.call("ble_service_create", "180d")).toBe(FAILS.EINVAL);
  expect(await app.call("ble_char_create", uuid(3), 2, 65)).toBe(FAILS.EINVAL);
  expect(await app.call("ble_char_write", 0, ...sized("12345"))).toBe(FAILS.EMSGSIZE);
  expect(await app.call("ble_char_write", 7, "x", 1)).toBe(FAILS.ENOENT);
  expect(await app.call("ble_service_add_char", 0, 0)).toBe(FAILS.EBUSY);
  for (const handle of [1, 2, 3, FAILS.ENOSPC]) {
    expect(await app.call("ble_service_create", uuid(4))).toBe(handle);
  }
});

test("a scan finds scripted advertisers and other boards, each every 100 ms", async () => {
  const [scanner, beacon] = await puppets(2, ["ble", "ble.scan"]);
  const advertisers = [{ name: "Tag", address: "11:22:33:44:55:66", rssi: -70 }];
  await scanner.device.send("ble", { advertisers });
  await beacon.call("ble_init");
  await beacon.call("ble_advertise");
  const next = () => scanner.call("ble_scan_pop", 2048, 59);
  expect(await next()).toBe(0);
  await scanner.call("ble_scan_start", 1);
  expect(await next()).toBe(1);
  const report = (await scanner.read(2048, 59)).toString("hex");
  expect(report).toMatch(/^665544332211ba546167(00){17}080201060409546167(00){23}$/);
  expect([await next(), await scanner.text(2048 + 7), await next()]).toEqual([1, "AkiraOS", 0]);
  await scanner.device.advance("100ms");
  expect(await next()).toBe(1);
  expect(await scanner.call("ble_scan_stop")).toBe(0);
  while ((await next()) === 1);
  await scanner.device.advance("1s");
  expect(await next()).toBe(0);
});

test("ble_deinit drops the central, and forgets the services", async () => {
  const app = await peripheral();
  await app.device.send("ble", { connect: true });
  expect(await app.call("ble_deinit")).toBe(0);
  expect(await app.device.inspect("ble")).toMatchObject({
    advertising: false,
    connected: false,
    services: [],
  });
  expect(await app.call("ble_advertise")).toBe(FAILS.EINVAL);
});

test("ble_spam_stop needs its capability, and finds that nothing was sent", async () => {
  expect(await (await puppet(["ble"])).call("ble_spam_stop")).toBeLessThan(0);
  const app = await puppet(["ble.spam"]);
  await app.call("ble_spam_start", 0);
  await app.device.advance("1s");
  expect([await app.call("ble_spam_stop"), await app.call("ble_spam_packet_count")]).toEqual([
    0, 0,
  ]);
});
