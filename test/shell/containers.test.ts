/** A data folder as containers meet it: shared between them, and on a small disk. */
import { readdirSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { akira, BIN, scratch, startProgram } from "../support/cli.ts";
import { wat } from "../support/guest.ts";
import { contained, hasNamespaces } from "../support/namespaces.ts";

/** Fills a file to 300 kB, then writes 900 kB from `position`, and logs the result and the size. */
function overfiller(position) {
  return wat(
    `(memory 16) (data (i32.const 0) "big\\00%d\\00")
    (func (export "main") (local $file i32)
      (local.set $file (call $fs_open (i32.const 0) (i32.const 12)))
      (memory.fill (i32.const 64) (i32.const 65) (i32.const 300000))
      (drop (call $fs_write (local.get $file) (i32.const 64) (i32.const 300000)))
      (drop (call $fs_seek (local.get $file) (i32.const ${position}) (i32.const 0)))
      (memory.fill (i32.const 64) (i32.const 66) (i32.const 900000))
      (i32.store (i32.const 16) (call $fs_write (local.get $file) (i32.const 64) (i32.const 900000)))
      (drop (call $printf (i32.const 4) (i32.const 16))))`,
    { capabilities: ["*"] },
  );
}

describe.runIf(hasNamespaces)("in containers", () => {
  const shell = (data, node = [process.execPath]) =>
    startProgram(...contained(...node, BIN, "shell", "--fast", "--data", data));
  const visit = (data) => {
    const { child, finished } = shell(data);
    child.stdin.end();
    return finished;
  };

  test("two that are both process 1 cannot share a folder, and a dead one's lock is taken over", async () => {
    const data = scratch();
    const first = shell(data);
    await first.printed(/uart/);
    const refusal = { code: 2, stderr: expect.stringContaining("in use by a process in another") };
    expect(await visit(data)).toMatchObject(refusal);
    expect(await akira(["shell", "--data", data])).toMatchObject(refusal);
    first.child.kill("SIGKILL");
    await first.finished;
    expect((await visit(data)).code).toBe(0);
    expect(readdirSync(data)).toEqual(["akira-data.json"]);
  });

  test("without flock the folder is still kept, and the error names the file to delete", async () => {
    const [data, tools] = [scratch(), scratch()];
    symlinkSync(process.execPath, join(tools, "node"));
    const first = shell(data, ["env", `PATH=${tools}`, "node"]);
    await first.printed(/uart/);
    const [, lock] = /may be in use.*delete (.*)\. With/s.exec((await visit(data)).stderr);
    first.child.kill("SIGKILL");
    await first.finished;
    rmSync(lock);
    expect((await visit(data)).code).toBe(0);
  });

  test.each([100_000, 300_000])(
    "a write at %d that fills the disk leaves none of its bytes",
    async (position) => {
      const cwd = scratch({ "app.wat": overfiller(position), "disk/.keep": "" });
      const line = `mount -t tmpfs -o size=512k small disk && "$0" "$1" run app.wat --data disk && cat disk/apps/guest/big`;
      const run = startProgram(...contained("sh", "-c", line, process.execPath, BIN), { cwd });
      const { stdout, stderr } = await run.finished;
      expect(stderr).toContain("the disk is full");
      expect(stdout === `-28\n${"A".repeat(300_000)}`, stdout.slice(0, 20)).toBe(true);
    },
  );
});
