import { join } from "node:path";
import { expect, test } from "vitest";
import { HOSTILE_INPUTS } from "../../bench/hostile-inputs.ts";
import { akira, scratch } from "../support/cli.ts";
import { guest, launched } from "../support/guest.ts";

test.for(HOSTILE_INPUTS)(
  "$file is refused by name, in a heap of 256 MB",
  async ({ file, command, refusal, content }) => {
    const path = join(scratch({ [file]: content() }), file);
    const { code, stdout, stderr } = await akira([...command, path], {
      env: { NODE_OPTIONS: "--max-old-space-size=256" },
    });
    expect([code, stdout + stderr]).toEqual([2, expect.stringMatching(refusal)]);
    expect(stdout + stderr).toContain(file);
  },
);

test("a function that only looks costly to compile still runs", async () => {
  const steps = "(local.set $n (i32.add (local.get $n) (i32.const 2)))".repeat(40_000);
  const device = await launched(
    guest(`(func (export "main") (result i32) (local $n i32) ${steps} (local.get $n))`),
  );
  await device.run();
  expect((await device.report()).exitValue).toBe(80_000);
});
