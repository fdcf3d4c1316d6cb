import { expect, test } from "vitest";
import { profileOf } from "../../audit/profile.ts";
import { auditFault } from "../../audit/rules/audit-fault.ts";
import { HOST_FUNCTIONS } from "../../host-bindings/table.ts";
import { audit } from "../../index.ts";
import { scratch } from "../support/cli.ts";
import { guest, wat } from "../support/guest.ts";
import { audited, COMPUTED, call, calling, main, verdicts } from "./apps.ts";

const [ONE, TWO] = [16, 20];
const appOf = (name, ...calls) =>
  wat(`(data (i32.const 16) "one\\00two\\00") ${main(...calls)}`, { name, capabilities: [] });

async function findingsOf(rule, ...apps) {
  const report = await audit(
    scratch(Object.fromEntries(apps.map((app, at) => [`${at}.wat`, app]))),
  );
  return report.apps.flatMap(({ name, findings }) =>
    findings.filter((each) => each.rule === rule).map(({ message }) => `${name} ${message}`),
  );
}

test("each role is of a parameter that its function has", () => {
  const strays = HOST_FUNCTIONS.filter(({ roles = {}, params }) =>
    Object.keys(roles).some((name) => name !== "result" && !(name in params)),
  );
  expect(strays).toEqual([]);
});

test.each([
  "i2c_read_reg",
  "uart_read",
  "settings_get",
  "msg_recv",
  "nfc_read",
  "ble_scan_pop",
  "wifi_scan_aps",
])("%s is a source", async (name) => {
  expect(verdicts(await audited(calling([name, "mqtt_publish"], [])))).toContain(
    "high reads-and-transmits",
  );
});

test("an answer over the port that was read is no flow", async () => {
  expect(verdicts(await audited(calling(["uart_read", "uart_write"], ["uart"])))).toEqual([
    "medium risky-capability",
  ]);
});

test("the advice on MQTT is not network_policy, which binds only sockets", async () => {
  const remedyFor = async (sending) =>
    (await audited(appOf("a", call("adc_read"), sending))).findings.find(
      ({ rule }) => rule === "reads-and-transmits",
    ).remedy;
  expect(await remedyFor(call("mqtt_publish", ONE))).toMatch(
    /^(?!.*network_policy).*"topics": \["one"\]/,
  );
  expect(await remedyFor(call("net_connect", 0, ONE) + call("net_tx_bind"))).toContain(
    '"network_policy": {"allowed_hosts":["one"]}',
  );
});

test.each([
  ["one topic", call("msg_publish", ONE), call("msg_recv", ONE), 1],
  ["one key", call("settings_set", ONE, TWO), call("settings_get", ONE), 1],
  ["a computed topic", call("msg_publish", COMPUTED), call("msg_try_recv", ONE), 1],
  ["a computed key", call("settings_set", ONE, TWO), call("settings_get", COMPUTED), 1],
  ["two topics", call("msg_publish", ONE), call("msg_recv", TWO), 0],
  ["a topic and a key", call("msg_publish", ONE), call("settings_get", ONE), 0],
])("a reader and a transmitter that use %s", async (_, leave, take, count) => {
  const apps = [
    appOf("spy", call("sensor_read"), leave),
    appOf("mule", take, call("mqtt_publish", TWO)),
  ];
  expect(await findingsOf("colluding-apps", ...apps)).toEqual(
    Array(count).fill(
      expect.stringMatching(
        /^spy reads with sensor_read, .* to mule, to transmit with mqtt_publish/,
      ),
    ),
  );
});

test("a setting that only another app writes is pointed out", async () => {
  const owner = appOf("owner", call("settings_set", ONE, TWO), call("settings_get", ONE));
  const reader = appOf("reader", call("settings_get", ONE), call("settings_get", TWO));
  expect(await findingsOf("foreign-setting", owner, reader)).toEqual([
    'reader reads the setting "one", written only by owner',
  ]);
});

test("an observed value is listed beside the constants, and one that they do not show is a finding", async () => {
  const overwrite = "(i32.store8 (i32.const 16) (i32.const 0x4f))";
  const app = await audited(
    appOf("a", call("mqtt_publish", TWO), overwrite, call("mqtt_publish", ONE)),
    { observe: true },
  );
  expect(app.observed.values.map(({ value, isUnlisted }) => [value, isUnlisted])).toEqual([
    ["One", true],
    ["two", false],
  ]);
  expect(verdicts(app)).toContain("medium hidden-value");
});

test("a run says how much of the code it reached", async () => {
  const { observed } = await audited(wat(`(func $never nop) ${main("nop")}`), { observe: true });
  expect(observed.reached).toBe(0.5);
});

test("an observed call that was ruled out is a fault of akira's", async () => {
  const profile = profileOf(
    await guest(`(func $dead ${call("adc_read")}) ${main()}`, { capabilities: ["gpio.write"] }),
  );
  const seen = { observed: { calls: { adc_read: 1 } }, exercised: [["gpio.write"]] };
  expect(auditFault.check({ ...profile, ...seen })).toEqual([
    { message: expect.stringContaining("adc_read and gpio.write") },
  ]);
});

test("a call that either of two capabilities allows is no such fault", async () => {
  const source = wat(main(call("gpio_configure", 4, 1), call("gpio_write", 5, 1)), {
    capabilities: ["gpio.*"],
  });
  expect(verdicts(await audited(source, { observe: true }))).not.toContain("high audit-fault");
});
