import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { FAMILY_ENTRIES } from "../../capabilities/import-families.ts";
import { firmwareOf } from "../../deploy/fitness.ts";
import { HOST_FUNCTIONS } from "../../host-bindings/table.ts";
import { audit } from "../../index.ts";
import { leftOutWith } from "../../runtime/load/board-imports.ts";
import { audited, bare, call, calling, main, verdicts } from "../audit/apps.ts";
import { ran } from "../firmware/support.ts";
import { akira, ROOT, scratch } from "../support/cli.ts";
import { wat } from "../support/guest.ts";

const PROD = { board: "akiraconsole_prod" };
const RELEASE = { firmware: "1.5.8" };
const UPTIME = call("rtc_get_uptime_ms");

/** The rules that a project of these settings breaks on 1.5.8. */
async function brokenBy(settings, files, body = main(UPTIME)) {
  const project = { name: "app", capabilities: ["*"], ...settings };
  const folder = scratch({
    "akira.json": JSON.stringify(project),
    "main.wat": bare(wat(body)),
    ...files,
  });
  const { apps, errors } = await audit(folder, RELEASE);
  return errors[0]?.message ?? verdicts(apps[0]).filter((each) => each.includes("firmware-"));
}

test("the schema names every family, and each has imports", () => {
  const schema = JSON.parse(readFileSync(join(ROOT, "schemas/akira.schema.json"), "utf8"));
  const named = Object.keys(schema.definitions.hardware.properties.imports.properties);
  expect(named).toEqual(FAMILY_ENTRIES.map(([family]) => family));
  for (const [family, info] of FAMILY_ENTRIES) {
    const members = HOST_FUNCTIONS.filter((host) => leftOutWith(host, [{ ...info, family }]));
    expect(members.length, family).toBeGreaterThanOrEqual(info.imports?.length ?? 1);
  }
});

test("by default a family that is left out works, and warns once when it is called", async () => {
  const twice = await ran(main(UPTIME, UPTIME, call("rtc_get_unix_time")), PROD);
  expect([twice.end, twice.codes]).toEqual(["returned", ["absent-on-device"]]);
  expect((await ran(`(func ${UPTIME}) ${main()}`, PROD)).codes).toEqual([]);
});

test.each(["akiraconsole", "akiraconsole_prod", "esp32s3_devkitm", "nrf54l15dk"])(
  "no stock build for %s has MQTT",
  async (board) => {
    const app = await audited(wat(main(call("mqtt_connected"))), { board, firmware: "1.7" });
    expect(verdicts(app)).toContain("high firmware-family");
  },
);

test("a project's board, and its own amendments, decide", async () => {
  expect(await brokenBy({})).toEqual([]);
  expect(await brokenBy(PROD)).toEqual(["high firmware-family"]);
  expect(await brokenBy({ ...PROD, hardware: { imports: { rtc: true } } })).toEqual([]);
  const later = { hardware: { imports: { rtc: { "1.4": false, "1.10": true } } } };
  expect(await brokenBy(later)).toEqual(["high firmware-family"]);
  expect(await brokenBy({ hardware: { imports: { rtc: "no" } } })).toMatch(/imports.rtc/);
});

test.each([
  ["CONFIG_AKIRA_WASM_RTC=y", PROD, main(UPTIME), []],
  [
    "CONFIG_AKIRA_WASM_RTC=y\r\n# CONFIG_AKIRA_WASM_RTC is not set\r\n",
    {},
    main(UPTIME),
    ["high firmware-family"],
  ],
  [
    "CONFIG_AKIRA_WASM_BLE=y\nCONFIG_BT=n # off",
    PROD,
    main(call("ble_init")),
    ["high firmware-family"],
  ],
  ["# CONFIG_AKIRA_WASM_RTC=n", {}, main(UPTIME), []],
  ["CONFIG_ESP_SPIRAM_HEAP_SIZE=100000", PROD, main(), ["high firmware-memory"]],
  ["CONFIG_AKIRA_WASM_RTC=yes", {}, main(), expect.stringMatching(/release:1: .*'yes'/)],
])("SDKCONFIGPATH changes the build: %j", async (options, board, body, expected) => {
  const settings = { ...board, build: { SDKCONFIGPATH: "./fw" } };
  expect(await brokenBy(settings, { "fw/sdkconfig.defaults.release": options }, body)).toEqual(
    expected,
  );
});

test("memory past the heap but within the real pool works, unless a board sets its own heap", async () => {
  const source = wat(`(memory 17) ${main()}`);
  const app = await audited(source, { ...PROD, ...RELEASE });
  expect([app.compatible, verdicts(app).at(-1)]).toEqual([true, "low firmware-memory"]);
  const own = { include: "$(AKIRA)/boards/akiraconsole", hardware: { memory: { heap: 65_536 } } };
  const board = `esp32:${scratch({ "akira.json": JSON.stringify(own) })}`;
  expect(verdicts(await audited(source, { board, ...RELEASE }))).toContain("high firmware-memory");
});

test("a skipped _initialize is low when it is empty, or when main calls it", async () => {
  const sources = [
    `(func $none) (func (export "_initialize") (call $none)) ${main()}`,
    `(func $init (export "_initialize") ${call("puts")}) ${main("(call $init)")}`,
  ];
  for (const body of sources) {
    expect(verdicts(await audited(wat(body), RELEASE))).toContain("low firmware-entry");
  }
});

test("a board alone gives its findings, and no verdict on a release", async () => {
  const app = await audited(calling(["rtc_get_uptime_ms"], ["rtc.read"]), PROD);
  expect(app).toMatchObject({ board: "esp32/akiraconsole_prod", compatible: undefined });
  expect(verdicts(app)).toContain("high firmware-family");
});

test("an observed run is on the board, and reports the defects that it meets", async () => {
  const observed = (body, options) =>
    audited(wat(body, { capabilities: ["*"] }), { ...RELEASE, ...options, observe: true });
  expect((await observed(main(UPTIME), PROD)).observed.trap).toMatch(/unlinked/);
  const filling = await observed(main(call("malloc", 5000), call("malloc", 5000)));
  expect(verdicts(filling)).toContain("medium observed-defect");
});

test("the commands name the board, and mark a profile that was never run", async () => {
  const cwd = scratch({ "app.wat": calling(["settings_get"], ["settings.*"]) });
  const flags = ["app.wat", "--firmware", "1.6.5", "--board", "akiraconsole_prod"];
  const verdict =
    "would not work on 1.6.5 (profile read from source, not run), board esp32/akiraconsole_prod";
  for (const command of ["audit", "check"]) {
    const { stdout } = await akira([command, ...flags], { cwd });
    expect(stdout.replace(/\s+/g, " ")).toContain(verdict);
  }
  expect((await akira(["boards"], { cwd })).stdout).toMatch(
    /no imports for ai, crypto, fs, matter, mqtt, ota/,
  );
});

test.each([
  ["1.5.8", "1.5.8"],
  ["1.6.2", "1.6.5"],
  ["1.6.7", "1.7"],
  ["1.7.1", "1.7"],
  ["1.70.0", "1.70.0"],
])("a device that reports %s is judged as %s", (version, name) => {
  expect(firmwareOf({ version }).name).toBe(name);
});
