/** What programs are written against. Add to these lists freely; take nothing out. */
import { expect, test } from "vitest";
import * as library from "../index.ts";
import { guest, launched } from "./support/guest.ts";

const EXPORTS = `AkiraError DeviceError ManifestError Shell audit buildProject checkFile createProject deploy listPorts
  embedManifest explore exportApp formatAudit listBoards
  launch launchTogether packApp parseApp readApp runScenario verifyPackage`;

const DEVICE = `advance close connection cutPower cutPowerAfter failAllocations failCall hardware inspect logs on pin press reboot report run screen send
  setPin setSensor timeMs waitFor waitForLog`;

/** Marked `@internal`, which keeps them out of the published types. */
const INTERNAL = {
  device: "describeSituation inspectByName reportNow sendByName setup warn warnings",
  apps: "areAtRest details moduleOf readMemory runOnce writeMemory",
};

const APPS = "install list restart setAutoRestart start stop uninstall";
const SCREEN = "pixel save toPng toRgb";

const listed = (names) => names.split(/\s+/).sort();

function membersOf(object) {
  const prototype = Object.getPrototypeOf(object);
  if (prototype === Object.prototype) return [];
  const own = Object.getOwnPropertyNames(prototype).filter((name) => name !== "constructor");
  return [...own, ...membersOf(prototype)].sort();
}

test("the library exports just these", () => {
  expect(Object.keys(library).sort()).toEqual(listed(EXPORTS));
});

test("a device, its apps and its screen have just these members", async () => {
  const device = await launched(guest(""));
  const objects = [device, device.apps, await device.screen()];
  expect(objects.map(membersOf)).toEqual(
    [`${DEVICE} ${INTERNAL.device}`, `${APPS} ${INTERNAL.apps}`, SCREEN].map(listed),
  );
});
