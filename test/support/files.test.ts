import { readdirSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { writeFileAtomic } from "../../node/files.ts";
import { scratch } from "./cli.ts";

vi.mock("node:fs", async (original) => {
  const fs = await original();
  return { ...fs, renameSync: vi.fn(fs.renameSync) };
});

function replaceWhileHeld(platform, refusals) {
  const folder = scratch({ "a.txt": "old" });
  const spies = [
    vi.spyOn(process, "platform", "get").mockReturnValue(platform),
    vi.spyOn(Atomics, "wait").mockReturnValue("timed-out"),
  ];
  onTestFinished(() => [renameSync.mockReset(), spies.map((spy) => spy.mockRestore())]);
  for (let count = 0; count < refusals; count++) {
    renameSync.mockImplementationOnce(() => {
      throw Object.assign(new Error("held open"), { code: "EPERM" });
    });
  }
  return {
    write: () => writeFileAtomic(join(folder, "a.txt"), "new"),
    contents: () => readdirSync(folder).map((name) => readFileSync(join(folder, name), "utf8")),
  };
}

test("a rename that Windows refuses for a moment is tried again", () => {
  const { write, contents } = replaceWhileHeld("win32", 3);
  write();
  expect(contents()).toEqual(["new"]);
});

test.each([
  ["win32", 100],
  ["linux", 1],
])("on %s, %d refusals are an error that leaves the old file alone", (platform, refusals) => {
  const { write, contents } = replaceWhileHeld(platform, refusals);
  expect(write).toThrow("permission denied");
  expect(contents()).toEqual(["old"]);
});
