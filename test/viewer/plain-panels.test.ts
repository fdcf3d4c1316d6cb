import { describe, expect, test } from "vitest";
import { PERIPHERALS } from "../../devices/board.ts";
import { payload } from "../../devices/sim/payload.ts";
import { readTyped } from "../../viewer/page/panels/typed-value.ts";
import { readMessage } from "../../viewer/server/messages.ts";
import { CHROMIUM } from "../support/browser.ts";
import { wat } from "../support/guest.ts";
import { puppet } from "../support/puppet.ts";
import { eventually, serve, textOf, useBrowser } from "./support.ts";

const open = useBrowser();

/** Logs each new battery level. It imports MQTT and the radio too. */
const GAUGE = wat(
  `(data (i32.const 16) "level %d\\n\\00")
  (func $unused (drop (call $mqtt_connected)) (drop (call $rf_get_rssi)))
  (func (export "main") (local $last i32)
    (loop $ever
      (i32.store (i32.const 0) (call $power_get_battery_level))
      (if (i32.ne (i32.load (i32.const 0)) (local.get $last))
        (then (drop (call $printf (i32.const 16) (i32.const 0)))))
      (local.set $last (i32.load (i32.const 0)))
      (drop (call $delay (i32.const 10000)))
      (br $ever)))`,
  { capabilities: ["power.read", "mqtt", "rf.transceive"] },
);

const BOARD = {
  "kit/akira.json": JSON.stringify({ hardware: { provider: "./p.mjs" } }),
  "kit/p.mjs": `export default ({ shapes: { fields, flag } }) => {
    const [weather, notes] = [{ sunny: false }, { last: "<b>none</b>" }];
    notes.itself = notes;
    return {
      weather: { input: fields({ sunny: flag }), accept: (input) => void Object.assign(weather, input), state: () => weather },
      notes: { accept(input) { notes.last = input.note; return "noted"; }, state: () => notes },
      broken: { state() { throw new Error("no state today"); } },
    };
  };`,
};

test("an app that imports everything gets a panel for every peripheral that has none of its own", async () => {
  const { device } = await puppet();
  const { panels } = await device.monitor.status();
  const plain = PERIPHERALS.filter(({ panel }) => panel !== "own");
  expect(panels.map(({ part }) => part)).toEqual(plain.map(({ name }) => name));
  for (const [at, { controls, fields }] of panels.entries()) {
    const keys = Object.keys(plain[at].input?.schema.properties ?? {});
    expect([...controls, ...fields].map(({ key }) => key).sort()).toEqual(keys.sort());
  }
});

test("a panel stays small however large the state is", async () => {
  const { device } = await puppet();
  const data = new Uint8Array(60_000);
  for (let at = 0; at < 40; at++)
    await device.send("mqtt", { topic: `${at}`.repeat(500), data, retain: true });
  await device.send("wifi", { networks: Array(256).fill({ ssid: "home" }) });
  await device.send("nfc", { tag: { size: 8192 } });
  expect(JSON.stringify((await device.monitor.status()).panels).length).toBeLessThan(20_000);
});

test("a form reaches no part that has a panel of its own", () => {
  const message = { type: "form", part: "files", input: { action: "fault", full: true } };
  expect(() => readMessage(JSON.stringify(message))).toThrow("form.part cannot be 'files'");
});

test("typed text becomes what its field takes", () => {
  const { schema } = payload(0, 9);
  expect(readTyped('{"on": 1}', schema)).toBe('{"on": 1}');
  expect(readTyped(String.raw`é\r\n\xff\\x`, schema)).toEqual({ hex: "c3a90d0aff5c78" });
  expect(readTyped("0x76", { type: "integer" })).toBe(0x76);
  expect(readTyped("12", { type: "string" })).toBe("12");
  expect(readTyped("0000000000000012", { type: ["string", "integer"] })).toBe("0000000000000012");
  expect(() => readTyped("{ssid: a}", { type: "object" }, "tag")).toThrow("tag is not JSON");
});

describe.skipIf(!CHROMIUM)("in a browser", () => {
  test("the battery, the MQTT link, the radio and a provider's parts are shown, and can be driven", async () => {
    const { url } = await serve(GAUGE, ["--board", "sim:./kit"], BOARD);
    const page = await open(url);
    const panel = (name) => page.getByRole("region", { name, exact: true });
    const shown = (name) => textOf(page, `section[aria-label="${name}"]`);
    const flip = async (name, key, to) => {
      const toggle = panel(name).getByRole("switch", { name: key });
      await toggle.click();
      await eventually(() => toggle.getAttribute("aria-checked")).toBe(to);
    };

    await panel("battery").getByRole("slider", { name: "percent" }).fill("9");
    await textOf(page, ".lines:visible").toContain("level 9");
    await shown("battery").toMatch(/low\s+yes/);
    await flip("battery", "charging", "true");
    await eventually(() => panel("battery").getByLabel("milliamps").inputValue()).toBe("500");
    expect(await panel("UART").count()).toBe(0);

    await panel("Radio").getByLabel("chip").selectOption("cc1101");
    await shown("Radio").toMatch(/tuning.frequency\s+868000000/);

    await panel("MQTT").getByLabel("topic").fill("a/#");
    await page.keyboard.press("Enter");
    await page.getByText("mqtt.topic cannot be 'a/#'").waitFor();
    await panel("MQTT").getByLabel("topic").fill("a/b");
    await panel("MQTT").getByLabel("data").fill("on");
    await panel("MQTT").getByLabel("retain").selectOption("true");
    await panel("MQTT").getByRole("button", { name: "Send" }).click();
    await shown("MQTT").toMatch(/retained\s+a\/b/);
    await flip("MQTT", "connected", "false");

    await flip("weather", "sunny", "true");
    await shown("broken").toContain("no state today");
    await shown("notes").toContain("<b>none</b>");
    await panel("notes").getByLabel("input").fill('{ "note": "hello" }');
    await page.keyboard.press("Enter");
    await shown("notes").toMatch(/last\s+hello/);
    await page.getByRole("tab", { name: "Traffic" }).click();
    await textOf(page, ".lines:visible").toMatch(/notes\s+replied "noted"/);
  });
});
