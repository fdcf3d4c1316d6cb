import { expect, test } from "vitest";
import { HOST_FUNCTIONS } from "../../host-bindings/table.ts";
import { startProgram } from "../support/cli.ts";

const MEBIBYTE = 2 ** 20;

test("every import ends, in flat memory, when given megabytes in a loop", async () => {
  const args = [
    "--max-old-space-size=192",
    "--max-semi-space-size=32",
    "--expose-gc",
    "--single-threaded-gc",
    "--import",
    "tsx",
    "test/host-bindings/sweep.ts",
    "1",
  ];
  const { code, stdout, stderr } = await startProgram(process.execPath, args).finished;
  expect(code, stderr).toBe(0);
  const { called, denied, greediest, longestWarning } = JSON.parse(stdout);
  expect(new Set(called)).toEqual(new Set(HOST_FUNCTIONS.map(({ name }) => name)));
  expect(denied).toEqual([]);
  // Each loop passes 24 MiB.
  expect(greediest.bytes, greediest.name).toBeLessThan(12 * MEBIBYTE);
  expect(longestWarning).toBeLessThan(1000);
}, 180_000);
