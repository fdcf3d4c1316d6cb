import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { akira, ROOT, scratch } from "../support/cli.ts";

const APP = join(ROOT, "bench/apps/frames.wasm");

async function runWith(cache) {
  const { code, stderr } = await akira(["run", APP, "--fast", "--frames", "2"], {
    env: { AKIRA_CACHE: cache },
  });
  expect([code, stderr]).toEqual([0, ""]);
}

test("a rewritten module is kept, used again, and made again when it is damaged", async () => {
  const cache = scratch();
  await runWith(cache);
  const [name, ...others] = readdirSync(join(cache, "guests-1"));
  const entry = join(cache, "guests-1", name);
  const [sound, written] = [readFileSync(entry), statSync(entry).mtimeMs];
  await runWith(cache);
  expect([others, statSync(entry).mtimeMs]).toEqual([[], written]);

  const flipped = Buffer.from(sound).fill(0, 200, 210);
  const damages = [
    () => writeFileSync(entry, flipped),
    () => writeFileSync(entry, sound.subarray(0, 20)),
    () => rmSync(entry) ?? mkdirSync(entry),
  ];
  for (const damage of damages) {
    damage();
    await runWith(cache);
    expect(readFileSync(entry).equals(sound)).toBe(true);
  }
});

test("a cache that cannot be written is done without", async () => {
  await runWith(join(scratch({ file: "" }), "file"));
});

test("the oldest entries go when there are too many", async () => {
  const old = Array.from({ length: 300 }, (_, index) => [`guests-1/${index}`, "old"]);
  const cache = scratch(Object.fromEntries(old));
  await runWith(cache);
  const names = readdirSync(join(cache, "guests-1"));
  expect([names.length, names.some((name) => name.length === 64)]).toEqual([256, true]);
});

test("assembled text is kept and used again, but not after an edit", async () => {
  const [cache, cwd] = [scratch(), scratch()];
  const hello = readFileSync(join(ROOT, "examples/hello/hello.wat"), "utf8");
  async function run(source) {
    writeFileSync(join(cwd, "app.wat"), source);
    const { stdout } = await akira(["run", "app.wat"], { cwd, env: { AKIRA_CACHE: cache } });
    const entries = readdirSync(join(cache, "wat-1"));
    return [stdout, entries.map((name) => statSync(join(cache, "wat-1", name)).mtimeMs)];
  }
  const first = await run(hello);
  expect(await run(hello)).toEqual(first);
  expect((await run(hello.replaceAll("Hello", "Howdy")))[0]).toBe("Howdy, AkiraOS!\n");
});
