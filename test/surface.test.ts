/** What programs are written against. Add to these lists freely; take nothing out. */
import { expect, test } from "vitest";
import * as library from "../index.ts";
import { guest, launched } from "./support/guest.ts";

const EXPORTS = `AkiraError DeviceError ManifestError Shell audit buildProject checkFile createProject deploy listPorts
  embedManifest explore formatAudit listBoards
  launch launchTogether packApp parseApp readApp runScenario verifyPackage`;

const DEVICE = `advance close connection failAllocations hardware inspect logs on pin press reboot report run screen send
  setPin setSensor timeMs waitFor waitForLog`;

const APPS = "install list restart setAutoRestart start stop uninstall";
const SCREEN = "pixel save toPng toRgb";

const listed = (names) => names.split(/\s+/).sort();

function membersOf(object) {
  const names = Object.getOwnPropertyNames(Object.getPrototypeOf(object));
  return names.filter((name) => name !== "constructor").sort();
}

test("the library exports just these", () => {
  expect(Object.keys(library).sort()).toEqual(listed(EXPORTS));
});

test("a device, its apps and its screen have just these members", async () => {
  const device = await launched(guest(""));
  const objects = [device, device.apps, await device.screen()];
  expect(objects.map(membersOf)).toEqual([DEVICE, APPS, SCREEN].map(listed));
});
