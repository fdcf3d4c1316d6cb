import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { guest } from "../../support/guest.ts";
import { FAILS, recorded } from "../../support/parts.ts";
import { puppet } from "../../support/puppet.ts";

const URL = "https://updates.invalid/manifest.json";
const firmware = { version: "2.0.0", url: URL, takes: "8ms" };

const greeter = async (text, manifest) => {
  const body = `(data (i32.const 16) "${text}\\00")
    (func (export "main") (drop (call $printf_native (i32.const 16))) (drop (call $delay (i32.const 50000))))`;
  return (await guest(body, manifest)).wasm;
};
const names = async ({ device }) => (await device.apps.list()).map(({ name }) => name);

async function updated() {
  const app = await puppet(["ota.trigger"]);
  const stages = recorded(app.device, "ota");
  expect(await app.call("ota_rollback")).toBe(FAILS.EIO);
  await app.device.send("ota", { firmware });
  expect(await app.call("ota_check", "http://updates.invalid/")).toBe(FAILS.EPROTO);
  expect(await app.call("ota_check", "https://other.invalid/")).toBe(0);
  expect(await app.call("ota_check", URL)).toBe(1);
  expect(await app.call("ota_fetch_and_apply", URL)).toBe(0);
  expect(await app.call("ota_get_state")).toBe(5);
  expect(stages.map(({ stage }) => stage).join()).toBe(
    "in progress,receiving,validating,installing,complete",
  );
  await app.device.reboot();
  expect(await app.device.inspect("ota")).toMatchObject({ running: "2.0.0", confirmed: false });
  return app;
}

test("new firmware that is never confirmed is undone by the next reboot", async () => {
  const { device } = await updated();
  await device.reboot();
  expect((await device.inspect("ota")).running).toBe("factory");
});

test("confirmed firmware stays until it is rolled back", async () => {
  const app = await updated();
  await app.call("ota_confirm");
  await app.device.reboot();
  expect(await app.call("ota_check", URL)).toBe(0);
  await app.call("ota_rollback");
  expect((await app.device.inspect("ota")).running).toBe("factory");
});

test("an update that fails leaves nothing staged", async () => {
  const app = await puppet(["ota.trigger"]);
  await app.device.send("ota", { firmware: { ...firmware, failsAt: "validating" } });
  expect(await app.call("ota_fetch_and_apply", URL)).toBe(FAILS.EIO);
  expect(await app.device.inspect("ota")).toMatchObject({ stage: "error", staged: null });
});

test("firmware 1.5.8 fetches nothing", async () => {
  const app = await puppet(["*"], { firmware: "1.5.8" });
  await app.device.send("ota", { firmware });
  expect([await app.call("ota_check", URL), await app.call("ota_fetch_and_apply", URL)]).toEqual([
    0, 0,
  ]);
  expect(await app.call("ota_get_state")).toBe(0);
});

test("an app replaces itself with the version on offer", async () => {
  const app = await puppet(["app.control"]);
  expect(await app.call("app_check_update", 4096, 16)).toBe(0);
  expect(await app.call("app_request_update")).toBe(FAILS.ENOENT);
  const data = await greeter("newer", { name: "puppet", version: "1.1.0" });
  await app.device.send("ota", { app: { name: "puppet", version: "1.1.0", data } });
  expect([await app.call("app_check_update", 4096, 16), await app.text(4096)]).toEqual([
    1,
    "1.1.0",
  ]);
  expect(await app.call("app_request_update")).toBe(0);
  await app.device.waitForLog("newer");
  expect(await app.device.apps.list()).toMatchObject([{ name: "puppet", version: "1.1.0" }]);
});

test("apps are listed and installed from the card in the data folder", async () => {
  const data = mkdtempSync(join(tmpdir(), "akira sd "));
  onTestFinished(() => rmSync(data, { recursive: true }));
  mkdirSync(join(data, "sd/apps"), { recursive: true });
  writeFileSync(join(data, "sd/apps/game.wasm"), await greeter("playing"));
  for (const name of ["junk.wasm", "notes.txt"]) writeFileSync(join(data, "sd/apps", name), "text");
  const app = await puppet(["app.control"], { data });
  const listed = async (room) => [await app.call("sd_scan_wasm", 4096, room), await app.text(4096)];
  expect(await listed(21)).toEqual([2, "game.wasm\njunk.wasm\n"]);
  expect(await listed(20)).toEqual([1, "game.wasm\n"]);
  expect(await app.call("app_install_from_sd", "game")).toBe(2);
  for (const [name, error] of Object.entries({
    junk: "EINVAL",
    gone: "ENOENT",
    "../game": "EINVAL",
    puppet: "EBUSY",
  })) {
    expect(await app.call("app_install_from_sd", name), name).toBe(FAILS[error]);
  }
  expect(await app.call("app_run_from_sd", "game")).toBe(FAILS.EEXIST);
  await app.device.send("sd", { inserted: false });
  expect(await app.call("sd_scan_wasm", 4096, 64)).toBe(FAILS.ENODEV);
  expect(await names(app)).toEqual(["puppet", "game"]);
});

test("an app that is run from the card is forgotten when it ends", async () => {
  const app = await puppet(["app.control"]);
  await app.device.send("sd", { path: "apps/demo.wasm", data: await greeter("from the card") });
  expect(await app.call("app_run_from_sd", "demo")).toBe(0);
  expect(await app.call("app_run_from_sd", "demo")).toBe(FAILS.EBUSY);
  await app.device.waitForLog("from the card");
  await app.device.advance("100ms");
  expect(await names(app)).toEqual(["puppet"]);
});
