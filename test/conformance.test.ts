import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { PNG } from "pngjs";
import { expect, test } from "vitest";
import { akira, ROOT, scratch } from "./support/cli.ts";

const FOLDER = join(ROOT, "test/cases");
const CASES = ["conformance", "firmware"]
  .flatMap((kind) => readdirSync(join(FOLDER, kind)).map((name) => `${kind}/${name}`))
  .filter((name) => existsSync(join(FOLDER, name, "case.json")));
const EXIT_CODES = { ok: 0, trap: 1, rejected: 2 };

function differingPixels(path, expectedPath) {
  const [actual, expected] = [path, expectedPath].map((each) => PNG.sync.read(readFileSync(each)));
  expect([actual.width, actual.height]).toEqual([expected.width, expected.height]);
  const places = [];
  for (let pixel = 0; pixel < expected.width * expected.height; pixel++) {
    if (actual.data.readUint32LE(pixel * 4) === expected.data.readUint32LE(pixel * 4)) continue;
    places.push(`${pixel % expected.width},${Math.floor(pixel / expected.width)}`);
  }
  return places;
}

test("every recorded case is here", () => {
  expect(CASES).toHaveLength(42);
});

test.each(CASES)("%s runs as on firmware 1.5.8, to the line and the pixel", async (name) => {
  const file = (base) => join(FOLDER, name, base);
  const screenshot = join(scratch(), "screen.png");
  const flags = ["--fast", "--firmware", "1.5.8", "--screenshot", screenshot];
  const { code, stdout } = await akira(["run", file("app.wasm"), ...flags]);
  expect(stdout).toBe(readFileSync(file("expected.txt"), "utf8"));
  expect(code).toBe(EXIT_CODES[JSON.parse(readFileSync(file("case.json"), "utf8")).exit]);
  if (!existsSync(file("frame.png"))) return;
  expect(differingPixels(screenshot, file("frame.png")).slice(0, 10)).toEqual([]);
});
