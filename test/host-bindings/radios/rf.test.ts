import { expect, test } from "vitest";
import { airtime, defaultTuning } from "../../../devices/sim/radios/tuning.ts";
import { FAILS, puppets, received, recorded, sized } from "../../support/parts.ts";
import { puppet } from "../../support/puppet.ts";

const LR1121 = 3;

async function tunedPair(options) {
  const pair = await puppets(2, ["rf.transceive"], options);
  for (const app of pair) await app.call("rf_select", LR1121);
  return pair;
}

test("two boards hear each other only while tuned alike", async () => {
  const [a, b] = await tunedPair();
  const packets = recorded(a.device, "packet");
  const heard = async (text) => {
    expect(await a.call("rf_send", ...sized(text))).toBe(0);
    return received(b, "rf_recv_pop", [], [0]);
  };
  expect(await heard("one")).toBe("one");
  expect(await b.call("rf_get_rssi")).toBe(-60);
  for (const [setter, value] of [
    ["rf_set_frequency", 2_440_000_000],
    ["rf_set_spreading_factor", 8],
    ["rf_set_bandwidth", 250_000],
    ["rf_set_sync_word", 0x34],
    ["rf_set_modulation", 1],
    ["rf_set_bitrate", 9600],
  ]) {
    expect(await a.call(setter, value)).toBe(0);
    expect(await heard(setter)).toBe(FAILS.ENOMSG);
    await b.call(setter, value);
    expect(await heard(setter)).toBe(setter);
  }
  expect(await received(a, "rf_recv_pop", [], [5])).toBe(FAILS.EAGAIN);
  expect(packets[0]).toMatchObject({ text: "one", frequency: 868_000_000, modulation: "lora" });
});

test("the seed decides which packets are lost", async () => {
  async function survivors(seed) {
    const [a, b] = await tunedPair({ seed });
    await b.device.send("air", { loss: 0.5 });
    for (const letter of "abcdefghijkl") {
      await a.begin("rf_send", letter, 1);
      await a.device.advance("50ms");
    }
    let heard = "";
    for (let left = (await b.device.inspect("rf")).waiting; left > 0; left--) {
      heard += await received(b, "rf_receive", [], [0]);
    }
    expect((await b.device.inspect("air")).lost).toBe(12 - heard.length);
    return heard;
  }
  const first = await survivors(1);
  expect(first).toMatch(/^.{2,10}$/);
  expect(await survivors(1)).toBe(first);
  expect(await survivors(2)).not.toBe(first);
});

test("a receive waits out the delay, and a dropped packet never comes", async () => {
  const [a, b] = await tunedPair();
  await b.device.send("air", { drop: 1, delay: "150ms" });
  await a.call("rf_send", ...sized("lost"));
  await a.call("rf_send", ...sized("late"));
  const sent = b.device.timeMs;
  expect(await received(b, "rf_receive", [], [1000])).toBe("late");
  expect(Math.abs(b.device.timeMs - sent - 150)).toBeLessThan(3);
  expect(await received(b, "rf_receive", [], [10])).toBe("");
});

test("LoRa's time on air is that of LoRaWAN's shortest frame", () => {
  const lora = defaultTuning("lr1121");
  expect(airtime(lora, 13)).toBe(46_336);
  expect(airtime({ ...lora, spreadingFactor: 12 }, 13)).toBe(1_155_072);
});

test("on 1.5.8 the radio answers with errors until the user chooses a chip", async () => {
  const app = await puppet(["rf.transceive"], { firmware: "1.5.8" });
  const warnings = recorded(app.device, "warning");
  expect(await app.call("rf_send", "x", 1)).toBe(FAILS.ENODEV);
  expect(await app.call("rf_set_frequency", 433_920_000)).toBe(FAILS.ENOSYS);
  expect(warnings.filter(({ code }) => code !== "firmware-defect")).toHaveLength(1);
  await app.device.send("rf", { chip: "CC1101", signals: [{ frequency: 433_900_000, rssi: -41 }] });
  expect(await app.call("rf_get_rssi")).toBe(-110);
  await app.call("rf_set_frequency", 433_920_000);
  await app.call("rf_set_power", 0xf6);
  expect(await app.call("rf_get_rssi")).toBe(-41);
  expect(await app.call("rf_send", "x", 0)).toBe(-1);
  expect(await app.call("rf_send", "x", 256)).toBe(FAILS.EINVAL);
  expect((await app.device.inspect("rf")).tuning.power).toBe(-10);
  await app.device.apps.stop("puppet");
  expect(await app.device.inspect("rf")).toMatchObject({ chip: "cc1101", tuning: { power: 0 } });
});

test("the queue keeps the newest 16 packets", async () => {
  const app = await puppet(["rf.transceive"]);
  await app.call("rf_select", LR1121);
  for (let count = 1; count <= 20; count++) await app.device.send("rf", { data: `#${count}` });
  await app.device.send("rf", { data: "elsewhere", frequency: 915_000_000 });
  expect(await received(app, "rf_recv_pop", [], [0])).toBe("#5");
});

test("a replayed burst is captured by another board, as often as it was sent", async () => {
  const [a, b] = await tunedPair();
  expect(await a.call("rf_raw_replay", ...sized("burst"), 10_000, 2)).toBe(0);
  expect(await a.call("rf_raw_replay", 1024, 8192, 1000, 1)).toBe(FAILS.E2BIG);
  const captured = () => received(b, "rf_raw_capture", [], [10_000, 5]);
  expect([await captured(), await captured(), await captured()]).toEqual(["burst", "burst", ""]);
});

test("module akira needs no chip chosen, and reports a link that is down", async () => {
  const app = await puppet(["rf"]);
  expect(await app.call("akira.rf_send", ...sized("ping"))).toBe(4);
  expect(await app.call("akira.rf_send", 1024, 257)).toBe(FAILS.EINVAL);
  await app.device.send("rf", { data: "pong" });
  expect(await app.call("akira.rf_status")).toBe(0b101);
  expect(await received(app, "akira.rf_recv")).toBe("pong");
  expect(await received(app, "akira.rf_recv")).toBe("");
  await app.device.send("rf", { connected: false });
  expect(await app.call("akira.rf_send", ...sized("ping"))).toBe(-113);
  expect(await app.call("akira.rf_status")).toBe(0);
});

test("calls that would disturb other radios transmit nothing, and say so", async () => {
  const [a, b] = await puppets(2, ["rf.transceive", "ble.spam", "ble.scan", "wifi.inject"]);
  const [warnings, packets] = [recorded(a.device, "warning"), recorded(a.device, "packet")];
  for (const app of [a, b]) await app.call("rf_select", 5);
  await b.call("ble_scan_start", 1);
  expect(await a.call("rf_tx_cw_start")).toBe(0);
  expect(await a.call("ble_spam_start", 0)).toBe(0);
  expect(await a.call("wifi_deauth", "bssid!", "client", 6, 2, 10)).toBe(0);
  expect(await a.call("wifi_capture_pmkid", "bssid!", "client", 6, "home", 1024, 5)).toBe(0);
  expect(await a.call("ble_spam_packet_count")).toBe(0);
  expect(await b.call("rf_get_rssi")).toBe(-110);
  expect(await b.call("ble_scan_pop", 1024, 59)).toBe(0);
  expect(packets).toEqual([]);
  expect(warnings.filter(({ message }) => /nothing is transmitted/.test(message))).toHaveLength(4);
});

test("the coding rate is from 4/5 to 4/8, and lengthens a packet's time on the air", async () => {
  const [app] = await tunedPair();
  const sendingMillis = async () => {
    const before = app.device.timeMs;
    await app.call("rf_send", ...sized("x".repeat(100)));
    return app.device.timeMs - before;
  };
  const short = await sendingMillis();
  expect(await app.call("rf_set_coding_rate", 9)).toBe(FAILS.EINVAL);
  expect(await app.call("rf_set_coding_rate", 8)).toBe(0);
  expect((await app.device.inspect("rf")).tuning.codingRate).toBe(8);
  expect((await sendingMillis()) / short).toBeCloseTo(1.5, 0.7);
});

test.each([["rf_tx_cw_stop"], ["rf_tx_cw_set_freq", 915_000_000]])(
  "%s needs a radio, and neither transmits nor retunes it",
  async (...call) => {
    const app = await puppet(["rf.transceive"]);
    expect(await app.call(...call)).toBe(FAILS.ENOSYS);
    await app.call("rf_select", LR1121);
    const before = await app.device.inspect("rf");
    expect(await app.call(...call)).toBe(0);
    expect(await app.device.inspect("rf")).toEqual(before);
    expect((await app.device.report()).warningCodes).toContain("not-transmitted");
  },
);
