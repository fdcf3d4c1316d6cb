import { once } from "node:events";
import { createServer } from "node:http";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { check } from "../../audit/check.ts";
import { audit, deploy, launch, readApp } from "../../index.ts";
import { FITNESS_RULES } from "../../runtime/fitness/index.ts";
import { call, calling, documented, main } from "../audit/apps.ts";
import { scratch } from "../support/cli.ts";
import { wat } from "../support/guest.ts";

const PROD = { board: "akiraconsole_prod" };
const ALL = { capabilities: ["*"] };
const LARGE = `(data (i32.const 0) "${"x".repeat(540_000)}") (memory 9)`;
const PRINT = call("puts", 16);
const hefty = (name, body = "") => `(func $${name} (local ${"i64 ".repeat(3000)}) ${body})`;
const importing = (module, name, type, code) =>
  wat(`(import "${module}" "${name}" (func $it ${type})) ${main(code)}`, ALL);

/** The rule that objects, the app, how a run shows it, and the device if it is not 1.5.8 on `sim/desktop`. */
const UNFIT = [
  ["firmware-entry", wat(`(func (export "_start") ${PRINT})`), /never calls _start/],
  ["firmware-entry", wat(`(func (export "_initialize") ${PRINT}) ${main()}`), /calls _initialize/],
  ["firmware-entry", wat('(func (export "helper"))'), /no-entry/],
  [
    "firmware-entry",
    wat('(func (export "main") (param i32 i32))').replace("(memory 1)", ""),
    /has no memory/,
  ],
  ["firmware-memory", wat(`(memory 17) ${main()}`), /memory-too-large/],
  ["firmware-memory", wat(`(memory 63) ${main()}`), /memory-too-large/, PROD],
  ["firmware-memory", wat(`(memory 40) ${main()}`), /an app 2 MiB/, { ...PROD, firmware: "1.7" }],
  ["firmware-memory", wat(main()), /32 KiB in all/, { board: "nrf54l15dk" }],
  ["firmware-size", wat(`${LARGE} ${main()}`), /module-too-large/, PROD],
  ["firmware-defect", calling(["msg_publish"], ["ipc"]), /firmware-defect.*msg_publish/],
  ["firmware-defect", calling(["fs_open"], ["*"]), /firmware-defect.*fs_\*/],
  ["firmware-defect", calling(["fs_open"], ["fs.read"]), /fs_\*/, { firmware: "1.6.5" }],
  [
    "firmware-defect",
    importing("akira_log", "log_info", "(param i32)", "(call $it (i32.const 0))"),
    /akira_log does not link/,
  ],
  ["firmware-family", calling(["rtc_get_uptime_ms"], ["*"]), /trap: .*unlinked/, PROD],
  ["firmware-family", calling(["crypto_random"], ["*"]), /trap: /, { board: "akiraconsole" }],
  ["firmware-family", calling(["display_flush"], ["*"]), /trap: /, { board: "esp32s3_devkitm" }],
  ["firmware-family", calling(["power_set_mode"], ["*"]), /ENOTSUP/, { board: "akiraconsole" }],
  ["firmware-import", calling(["input_get_buttons"], ["*"]), /trap: .*unlinked/],
  ["unknown-import", importing("env", "nonesuch", "", "(call $it)"), /trap: .*unlinked/],
  ["firmware-feature", wat(main("(drop (v128.const i64x2 0 0))")), /refused: .*SIMD/],
  ["firmware-feature", wat(`(memory 1 1 shared) ${main()}`), /refused: .*threads/],
  ["not-loadable", wat(`(import "env" "g" (global i32)) ${main()}`), /refused: .*global/],
  ["not-loadable", wat(`(data (i32.const 200000) "x") ${main()}`), /trap: /],
  ["not-loadable", wat(`(table 1 funcref) (elem (i32.const 5) $main) ${main()}`), /trap: /],
  [
    "firmware-start-up",
    wat(`(func (export "__wasm_call_ctors") ${call("display_flush")}) ${main()}`, ALL),
    /no capabilities until main/,
  ],
  [
    "firmware-stack",
    wat(`${hefty("inner")} ${hefty("outer", "(call $inner)")} ${main("(call $outer)")}`),
    /trap: .*stack overflow/,
  ],
  [
    "firmware-pin",
    wat(main(call("gpio_configure", 4, 1)), ALL),
    /button's pin/,
    { ...PROD, firmware: "1.7" },
  ],
  ["firmware-capability", calling(["rtc_get_unix_time"], ["rtc.read"]), /denied/],
  ["firmware-manifest", documented(["display_flush"], "display.write"), /manifest-section-unread/],
  ["firmware-heap", wat(main(call("malloc", 8181))), /the heap is small/],
  ["firmware-heap", wat(main(call("calloc", 3000, 4))), /the heap is small/],
  ["firmware-heap", wat(main(call("realloc", 0, 9000))), /trap: out of memory/],
  ["missing-capability", calling(["display_flush"], []), /denied/],
];

const FIT = [
  ["the largest block that the heap holds", wat(main(call("malloc", 8180)))],
  ["an app that draws", calling(["display_flush"], ["display.write"]), PROD],
  [
    "settings, on the development console",
    calling(["settings_get"], ["*"]),
    { board: "akiraconsole" },
  ],
  ["crypto, on the desktop", calling(["crypto_random"], ["*"])],
  [
    "crypto, once the board has it",
    calling(["crypto_random"], ["*"]),
    { board: "akiraconsole", firmware: "1.7" },
  ],
  ["messages, on 1.6.5", calling(["msg_publish"], ["ipc"]), { firmware: "1.6.5" }],
  ["fs_*, on 1.7", calling(["fs_open"], ["fs.read"]), { firmware: "1.7" }],
  [
    "a free pin, on 1.7",
    wat(main(call("gpio_configure", 39, 1)), ALL),
    { ...PROD, firmware: "1.7" },
  ],
  ["a broken import that is never reached", wat(`(func ${call("msg_publish")}) ${main()}`, ALL)],
  ["a v128 that no instruction touches", wat(`(func (param v128)) ${main()}`)],
  [
    "a name with Emscripten's underscore",
    importing("env", "_puts", "(param i32) (result i32)", "(drop (call $it (i32.const 0)))"),
  ],
  [
    "a memory that WAMR cuts down to size",
    wat(`(memory 17) (global (export "__data_end") i32 (i32.const 1024))
      (global (export "__heap_base") i32 (i32.const 2048)) ${main()}`),
  ],
];

/** A device that reports this release, and accepts any app. */
async function deviceWith(release) {
  const version = release.replace(/^\d+\.\d+$/, "$&.0");
  const server = createServer((request, response) => {
    request
      .resume()
      .on("end", () => response.end(`{"fw_version":"${version}","status":"installed"}`));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return `http://127.0.0.1:${server.address().port}`;
}

/** All that a run says is wrong. */
async function complaintsOfRun(file, options) {
  const device = await launch(file, options).catch((error) => `refused: ${error.message}`);
  if (typeof device === "string") return [device];
  onTestFinished(() => device.close());
  await device.run({ for: "1s" });
  const { trap } = await device.report();
  const { warnings: ofManifest } = await readApp(file, options);
  const warnings = [...ofManifest, ...device.warnings].map(
    ({ code, message }) => `${code}: ${message}`,
  );
  return [...warnings, ...(trap ? [`trap: ${trap.cause}`] : [])];
}

async function askAll(source, { firmware = "1.5.8", board } = {}) {
  const file = join(scratch({ "app.wat": source }), "app.wat");
  const deployed = [];
  const onWarning = ({ message }) => deployed.push(message);
  await deploy(file, { url: await deviceWith(firmware), board, onWarning }).catch((error) =>
    deployed.push(`refused: ${error.message}`),
  );
  return {
    audited: (await audit(file, { firmware, board })).apps[0],
    checked: await check(file, { firmware, board }),
    deployed: deployed.join("\n"),
    ran: (await complaintsOfRun(file, { firmware, board })).join("\n"),
  };
}

test.each(UNFIT)("all four object: %s, case %#", async (id, source, inRun, device) => {
  const { audited, checked, deployed, ran } = await askAll(source, device);
  const rule = FITNESS_RULES.find((each) => each.id === id);
  const { message, severity } = audited.findings.find((each) => each.rule === id) ?? {};
  expect([audited.compatible, checked.compatible]).toEqual([false, false]);
  expect(severity).toBe(rule.severity);
  expect(checked.obstacles).toContainEqual(
    expect.objectContaining({ rule: id, severity, message }),
  );
  expect(deployed).toContain(message);
  expect(deployed.includes("refused: ")).toBe(!rule.isSurvivable);
  expect(ran).toMatch(inRun);
  expect(checked.valid).toBe(!ran.startsWith("refused: "));
});

test.each(FIT)("none of the four objects to %s", async (_, source, device) => {
  const { audited, checked, deployed, ran } = await askAll(source, device);
  expect([audited.compatible, checked.compatible]).toEqual([true, true]);
  expect([checked.obstacles, deployed, ran]).toEqual([[], "", ""]);
});

test("every rule has a case here, but for components, which are tested where one is built", () => {
  const untried = FITNESS_RULES.filter(({ id }) => !UNFIT.some(([tried]) => tried === id));
  expect(untried.map(({ id }) => id)).toEqual(["firmware-component"]);
});
