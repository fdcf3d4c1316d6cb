/** What programs are written against. Add to these lists freely; take nothing out. */
import { expect, test } from "vitest";
import * as library from "../index.ts";
import { guest, launched } from "./support/guest.ts";

const membersOf = (object) => Object.getOwnPropertyNames(Object.getPrototypeOf(object)).filter((name) => name !== "constructor").sort();

test("the library exports just these", () => {
  expect(Object.keys(library).sort()).toEqual(EXPORTS);
});

test("a device, its apps and its screen have just these members", async () => {
  const device = await launched(guest(""));
  expect(membersOf(device)).toEqual("advance close failAllocations hardware inspect logs on pin press reboot report run screen send setPin setSensor timeMs waitFor waitForLog".split(" "));
  expect(membersOf(device.apps)).toEqual("install list restart setAutoRestart start stop uninstall".split(" "));
  expect(membersOf(await device.screen())).toEqual("pixel save toPng toRgb".split(" "));
});
