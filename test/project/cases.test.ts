import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { akira, ROOT } from "../support/cli.ts";

const CASES = join(ROOT, "test/cases/project");
const names = readdirSync(CASES).filter((name) => name !== "README.md");

test.each(names)("the project case %s comes out as recorded", async (name) => {
  const cwd = join(CASES, name);
  const { args, expect: wanted, error } = JSON.parse(readFileSync(join(cwd, "case.json"), "utf8"));
  const { code, stdout, stderr } = await akira(args, { cwd });
  if (error) {
    expect({ code, stderr }).toEqual({ code: 2, stderr: expect.stringMatching(new RegExp(error)) });
  } else {
    expect(code, stderr).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject(wanted);
  }
});
