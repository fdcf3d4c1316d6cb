import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { RULES } from "../../audit/rules/index.ts";
import { CAPABILITIES, spell } from "../../capabilities/catalogue.ts";
import { ROOT } from "../support/cli.ts";
import { wat } from "../support/guest.ts";
import { audited, bare, calling, documented, main, verdicts } from "./apps.ts";

const DRAWS = ["akira.display_clear"];

test.each([
  [
    "just the low-risk capabilities that it uses",
    documented([...DRAWS, "akira.sensor_read"], "display,sensor,log,time"),
    [],
  ],
  ["an unused low-risk capability", documented(DRAWS, "display,input"), ["low unused-capability"]],
  [
    "an unused medium-risk capability",
    documented(DRAWS, "display,rf"),
    ["medium unused-capability"],
  ],
  [
    "a server that it never runs",
    documented([...DRAWS, "net_open", "net_connect"], "display,network_client,network_server"),
    ["high unused-capability", "high risky-capability", "high needless-server"],
  ],
  [
    "a server that it runs",
    documented([...DRAWS, "net_open", "net_listen"], "display,network_server"),
    ["high risky-capability"],
  ],
  [
    "network.use for a client",
    calling(["net_connect"], ["network.use"]),
    ["high risky-capability"],
  ],
  [
    "fs_write although it only draws",
    documented(DRAWS, "display,fs_write"),
    ["high unused-capability", "high display-app-writes"],
  ],
  ["too few capabilities", documented(DRAWS, "log"), ["medium missing-capability"]],
  ["a high-risk capability missing", calling(["storage_delete"], []), ["high missing-capability"]],
  ["the wildcard", calling([], ["*"]), ["high wildcard", "high reads-and-transmits"]],
  ["no manifest", bare(calling([], [])), ["low no-manifest"]],
  ["a misspelt field", calling([], [], { memory_quoat: 1 }), ["low manifest-warning"]],
  [
    "sensors and a radio",
    calling(["sensor_read", "rf_send"], ["sensor.read", "rf.transceive"]),
    ["medium risky-capability", "medium reads-and-transmits"],
  ],
  [
    "a keyboard",
    calling(["hid_type_string"], ["hid"]),
    ["high risky-capability", "high types-keystrokes"],
  ],
  ["a gamepad", calling(["hid_gamepad_press"], ["hid"]), ["high risky-capability"]],
  [
    "autostart and a network",
    calling(["net_connect"], ["network.use"], { autostart: true }),
    ["high risky-capability", "high autostart-network"],
  ],
  [
    "a continuous carrier",
    calling(["rf_tx_cw_start"], ["rf.transceive"]),
    ["high disturbs-radios", "medium risky-capability"],
  ],
  [
    "an import that does not exist",
    wat(`(import "env" "warp" (func $warp)) ${main("(call $warp)")}`),
    ["medium unknown-import"],
  ],
  [
    "an imported global",
    wat(`(import "env" "base" (global i32)) ${main()}`),
    ["medium not-loadable"],
  ],
])("an app with %s gets its findings", async (_, source, expected) => {
  expect(verdicts(await audited(source))).toEqual(expected);
});

test("a sidecar that disagrees with the section is a finding", async () => {
  const sidecar = JSON.stringify({ name: "guest", version: "1.0.0", capabilities: ["hid"] });
  const app = await audited(calling([], []), {}, { "app.json": sidecar });
  expect(verdicts(app)).toEqual(["medium sidecar-disagrees"]);
});

describe("a quota", () => {
  const quotaFinding = async (names, capabilities, kib) => {
    const app = await audited(calling(names, capabilities, { memory_quota: kib * 1024 }));
    return app.findings.find(({ rule }) => rule === "excessive-quota");
  };

  test.each([
    ["a display UI", ["display_clear"], 64],
    ["a sensor monitor", ["display_clear", "sensor_read"], 80],
    ["a data logger", ["sensor_read", "storage_write"], 96],
    ["an RF beacon", ["rf_send"], 32],
    ["a network client", ["net_connect"], 128],
    ["a gateway", ["net_connect", "rf_send"], 128],
  ])("is held to the guide for %s, whatever is declared", async (kind, names, kib) => {
    expect(await quotaFinding(names, ["*"], kib)).toBeUndefined();
    expect(await quotaFinding(names, ["*"], kib + 1)).toMatchObject({
      severity: "medium",
      message: expect.stringContaining(kind),
    });
  });

  test("is a low finding in an app that otherwise asks only for what it uses", async () => {
    expect((await quotaFinding(["display_clear"], ["display.write"], 128)).severity).toBe("low");
  });

  test("that is unlimited counts only where the app allocates", async () => {
    expect(await quotaFinding(["display_clear"], ["display.write"], 0)).toBeUndefined();
    expect((await quotaFinding(["mem_alloc"], ["memory"], 0)).message).toContain("unlimited");
  });
});

test.each([
  ["what it has", calling(["display_clear"], ["display.write"]), []],
  [
    "a newer import",
    calling(["rtc_get_uptime_ms", "akira.time_ms"], ["rtc.read"]),
    ["high firmware-import", "high firmware-capability"],
  ],
  [
    "a name that it ignores, to no harm",
    calling([], ["sync"]),
    ["low unused-capability", "low firmware-capability"],
  ],
  [
    "a documented manifest",
    documented(["display_clear"], "display"),
    ["high firmware-capability", "high firmware-manifest", "low manifest-warning"],
  ],
  ["a quoted quota", calling([], [], { memory_quota: "4096" }), ["high firmware-manifest"]],
  ["a version gate, which it does not read", calling([], [], { min_akiraos_version: "2.0.0" }), []],
  ["SIMD", wat(main("(drop (i32x4.splat (i32.const 1)))")), ["high firmware-feature"]],
  ["atomics", wat(main("(drop (i32.atomic.load (i32.const 0)))")), ["high firmware-feature"]],
  ["a tail call", wat(main("(return_call $main)")), ["high firmware-feature"]],
  ["bulk memory", wat(main("(memory.fill (i32.const 0) (i32.const 0) (i32.const 1))")), []],
])("firmware 1.5.8 is judged on an app with %s", async (_, source, expected) => {
  const app = await audited(source, { firmware: "1.5.8" });
  expect(verdicts(app)).toEqual(expected);
  expect(app.compatible).toBe(!expected.some((each) => each.startsWith("high")));
});

test("a later firmware refuses an app by its version gate", async () => {
  const app = await audited(calling([], [], { min_akiraos_version: "1.7.0" }), {
    firmware: "1.6.5",
  });
  expect([verdicts(app), app.compatible]).toEqual([["high firmware-manifest"], false]);
});

describe("the manual", () => {
  const rowsUnder = (heading) =>
    readFileSync(join(ROOT, "docs/audit.md"), "utf8")
      .split(/^## /m)
      .find((section) => section.startsWith(`${heading}\n`))
      .match(/^\| `.*/gm)
      .map((row) => row.replace(/ +/g, " "));

  test("rates every capability as the catalogue does", () => {
    const rows = Object.entries(CAPABILITIES).map(
      ([key, { documented, risk, reason }]) =>
        `| \`${spell(key, "shipped")}\` | ${documented ? `\`${documented}\` ` : ""}| ${risk} | ${reason} |`,
    );
    expect(rowsUnder("Capabilities")).toEqual(rows);
  });

  test("explains every rule as the reports do", () => {
    const rows = RULES.map(
      ({ id, severity, explanation }) => `| \`${id}\` | ${severity} | ${explanation} |`,
    );
    expect(rowsUnder("Rules")).toEqual(rows);
  });
});
