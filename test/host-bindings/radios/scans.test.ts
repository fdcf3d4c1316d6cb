import { expect, test } from "vitest";
import { FAILS, received, sized } from "../../support/parts.ts";
import { puppet } from "../../support/puppet.ts";

const networks = [
  { ssid: "café", bssid: "AA:BB:CC:DD:EE:FF", channel: 6, rssi: -48, security: "WPA3" },
  { ssid: "far", channel: 6, rssi: -80, clients: [{ mac: "010203040506", rssi: -50 }] },
];

async function scanned(app, ...call) {
  await app.begin(...call);
  await app.device.advance("5s");
  return app.finish();
}

test("Wi-Fi scans find the networks that the user listed", async () => {
  const app = await puppet(["rf.transceive", "wifi.inject"]);
  await app.device.send("wifi", { networks });
  await app.write(4096, Buffer.alloc(96, 0xee));
  expect(await scanned(app, "wifi_scan_aps", 4096, 95)).toBe(1);
  const record = await app.read(4096, 49);
  expect(await app.text(4096)).toBe("café");
  expect(record.subarray(33, 44).toString("hex")).toBe("aabbccddeeff06d0040000");
  expect(record[48]).toBe(0xee);
  expect(await app.call("wifi_scan_aps", 4096, 47)).toBe(FAILS.EINVAL);
  expect(await scanned(app, "wifi_scan_rssi", 4096, 14)).toBe(14);
  expect((await app.read(4096, 14)).toString("hex")).toBe(`${"80".repeat(5)}d0${"80".repeat(8)}`);
  expect(
    await scanned(app, "wifi_scan_clients", Uint8Array.of(2, 0, 0, 0, 0, 1), 4096, 70, 6, 0),
  ).toBe(1);
  expect((await app.read(4096, 7)).toString("hex")).toBe("010203040506ce");
});

test("the NFC tag is the one that the user fitted", async () => {
  const app = await puppet(["nfc"]);
  expect(await app.call("nfc_uid", 4096)).toBe(FAILS.ENODEV);
  await app.device.send("nfc", { tag: { uid: "e0:02:01:02:03:04:05:06", size: 8, data: "hello" } });
  await app.call("nfc_uid", 4096);
  expect((await app.read(4096, 8)).toString("hex")).toBe("e002010203040506");
  expect(await app.call("nfc_write", 5, ...sized("!!!"))).toBe(0);
  expect(await app.call("nfc_write", 6, ...sized("???"))).toBe(FAILS.EINVAL);
  expect(await app.call("nfc_read", 0, 4096, 8)).toBe(0);
  expect(await app.text(4096)).toBe("hello!!!");
  await app.device.send("nfc", { field: true });
  expect(await app.call("nfc_field_present")).toBe(1);
});

test("the NFC mailbox holds one message, until it is read or its watchdog runs out", async () => {
  const app = await puppet(["nfc"]);
  const status = async () => {
    await app.call("nfc_mb_status", 4096, 4100);
    return [(await app.read(4096, 1))[0], (await app.read(4100, 4)).readUInt32LE()];
  };
  await app.device.send("nfc", { tag: {} });
  await expect(app.device.send("nfc", { put: "x" })).rejects.toThrow("mailbox is off");
  await app.call("nfc_mb_enable", 1, 3);
  await app.call("nfc_mb_put", ...sized("ping"));
  expect(await app.call("nfc_mb_put", ...sized("again"))).toBe(FAILS.EBUSY);
  expect(await status()).toEqual([0x43, 4]);
  expect(await app.device.send("nfc", { take: true, put: "pong!" })).toMatchObject({
    text: "ping",
  });
  expect(await status()).toEqual([0x85, 5]);
  expect(await received(app, "nfc_mb_get")).toBe("pong!");
  await app.call("nfc_mb_put", ...sized("late"));
  await app.device.advance("120ms");
  expect(await status()).toEqual([0x61, 4]);
  expect(await app.device.send("nfc", { take: true })).toBe(null);
});
