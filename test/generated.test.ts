import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { GENERATED } from "../scripts/generators/index.ts";
import { ROOT } from "./support/cli.ts";

test.each(Object.keys(GENERATED))("%s is what `npm run generate` writes", (path) => {
  expect(readFileSync(join(ROOT, path), "utf8")).toBe(GENERATED[path]());
});
