import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { buildUnlessCurrent } from "../scripts/build-stamp.ts";
import { scratch, write } from "./support/cli.ts";

const INSTALLED = "node_modules/.package-lock.json";

/** A checkout that has been built. `rebuilds` asks for a build, and tells whether one was made. */
async function built() {
  const root = scratch({ "cli/main.ts": "one", [INSTALLED]: "{}" });
  async function rebuilds(during = () => {}) {
    let ran = false;
    await buildUnlessCurrent(root, ["bin"], () => {
      ran = true;
      write(root, "dist/bin/main.cjs", readFileSync(join(root, "cli/main.ts")));
      during();
    });
    return ran;
  }
  await rebuilds();
  return { root, rebuilds };
}

test.each([
  ["cli/main.ts", true],
  ["new-folder/file.ts", true],
  [INSTALLED, true],
  ["dist/bin/main.cjs", true],
  ["dist/bin/main.cjs-run.cache", false],
  ["test/a.test.ts", false],
])("after a write to %s, a new build is %s", async (file, expected) => {
  const { root, rebuilds } = await built();
  write(root, file, "two");
  expect([await rebuilds(), await rebuilds()]).toEqual([expected, false]);
});

test("a source that is saved during a build gets another", async () => {
  const { root, rebuilds } = await built();
  rmSync(join(root, "dist/bin"), { recursive: true });
  await rebuilds(() => write(root, "cli/main.ts", "two"));
  expect(await rebuilds()).toBe(true);
});

test("without npm's record of the packages, every build is made", async () => {
  const { root, rebuilds } = await built();
  rmSync(join(root, INSTALLED));
  expect([await rebuilds(), await rebuilds()]).toEqual([true, true]);
});
