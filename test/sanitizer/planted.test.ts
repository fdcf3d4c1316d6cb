import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { buildProject } from "../../index.ts";
import { akira, write } from "../support/cli.ts";
import { launched } from "../support/guest.ts";
import { program } from "../support/needs.ts";

const SOURCE = join(import.meta.dirname, "planted");
const lines = readFileSync(join(SOURCE, "main.c"), "utf8").split("\n");

function lineOf(mark) {
  const index = lines.findIndex((line) => line.includes(`/* :${mark} */`));
  return index < 0 ? undefined : `main.c:${index + 1}`;
}

const BUGS = {
  off_by_one:
    /^heap-buffer-overflow: a write of 4 bytes .* starts 0 bytes after a block of 32 bytes/,
  read_before:
    /^heap-buffer-overflow: a read of 2 bytes .* starts 2 bytes before a block of 16 bytes/,
  odd_size: /^heap-buffer-overflow: a write of 4 bytes .* runs 1 byte past a block of 7 bytes/,
  no_room_for_nul: /^heap-buffer-overflow: strcpy's access of 8 bytes .* runs 1 byte past/,
  long_format: /^heap-buffer-overflow: sprintf's access of 16 bytes/,
  unterminated: /^heap-buffer-overflow: puts's access of 5 bytes/,
  short_buffer: /^heap-buffer-overflow: storage_read's access of 64 bytes/,
  next_after_free:
    /^heap-use-after-free: a read of 4 bytes .* 0 bytes into a freed block of 8 bytes/,
  stale_after_realloc: /^heap-use-after-free: a read/,
  reused_block: /^heap-use-after-free: a write/,
  freed_twice: /^double-free: mem_free/,
  freed_cursor: /^bad-free: .* 1 byte into a block of 4 bytes/,
  freed_static: /^bad-free: .* that no allocation returned/,
  unchecked_malloc: /^null-dereference: 'Node'.* is reached through NULL/,
  null_to_host: /^null-dereference: strlen's access/,
  deep_stack: /^stack-overflow: the C stack would take 4\d{3} bytes, and has 4096/,
  past_array: /^undefined-behaviour: the index 8 is out of bounds for 'int ?\[8\]'/,
  overflowing_millis: /^undefined-behaviour: 2400000 \* 1000 overflows 'int'/,
  wide_overflow: /^undefined-behaviour: 9223372036854775807 \+ 1 overflows 'long long'/,
  long_shift: /^undefined-behaviour: a shift by 32, of 'unsigned int'/,
  float_cast: /^undefined-behaviour: a value of 'float' is out of range for 'int'/,
};

describe.skipIf(!program("clang") || !program("wasm-ld"))("planted bugs", () => {
  const folder = mkdtempSync(join(tmpdir(), "akira-planted-"));
  let app;
  beforeAll(async () => {
    cpSync(SOURCE, folder, { recursive: true });
    ({ app } = await buildProject(folder, { sanitize: true }));
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  async function run(name, isMended, options) {
    const device = await launched(app, { sanitize: true, ...options });
    await device.send("settings", { key: "case", value: name });
    if (isMended) await device.send("settings", { key: "mended", value: "1" });
    await device.run();
    return device.report();
  }

  describe.each([undefined, "1.5.8"])("under firmware %s", (firmware) => {
    test.each(Object.keys(BUGS))(
      "%s is found at its line, and its mended twin passes",
      async (name) => {
        const { trap } = await run(name, false, { firmware });
        expect(trap.cause).toMatch(BUGS[name]);
        expect(trap.stack[0].source).toBe(lineOf(name));
        for (const event of ["allocated", "freed"]) {
          const line = lineOf(`${name} ${event}`);
          if (line) expect(trap.sanitizer.block[event].stack[0].source).toBe(line);
        }
        const { outcome, exitValue, leaks, warningCodes } = await run(name, true, { firmware });
        expect({ outcome, exitValue, leaks }).toEqual({
          outcome: "returned",
          exitValue: 0,
          leaks: [],
        });
        expect(warningCodes).not.toContain("import-unlinked");
      },
    );
  });

  test("a leak is listed with where it was allocated, and a list that is still held is not", async () => {
    const { outcome, leaks, warnings } = await run("leak", false);
    expect(outcome).toBe("returned");
    expect(
      leaks.map(({ blocks, bytes, allocated }) => [blocks, bytes, allocated.stack[0].source]),
    ).toEqual([[2, 16, lineOf("leak")]]);
    expect(warnings).toEqual([
      expect.stringContaining(
        `leaked 16 bytes in 2 blocks, allocated from 0.000s in leak (${lineOf("leak")})`,
      ),
    ]);
    expect((await run("leak", true)).leaks).toEqual([]);
  });

  test("a scenario fails with a report like AddressSanitizer's, and the build that ships is left alone", async () => {
    const scenario = "app: .\nsteps:\n  - setting: { case: next_after_free }\n  - expect-exit: 0\n";
    write(folder, "a.akira.yaml", scenario);
    const { code, stdout } = await akira(["test", "--sanitize"], { cwd: folder });
    expect(code).toBe(1);
    const parts = [
      "heap-use-after-free: a read of 4 bytes",
      `in next_after_free \\(${lineOf("next_after_free")}\\)\\s+in main \\(main.c:`,
      `The block of 8 bytes at 0x\\w+ was freed at 0.000s:\\s+in next_after_free \\(${lineOf("next_after_free freed")}`,
      `It was allocated at 0.000s:\\s+in next_after_free \\(${lineOf("next_after_free allocated")}`,
    ];
    expect(stdout).toMatch(new RegExp(parts.join(".*"), "s"));
    expect(existsSync(join(folder, "dist/planted.wasm"))).toBe(false);

    expect((await akira(["test"], { cwd: folder })).code).toBe(0);
    const shipped = readFileSync(join(folder, "dist/planted.wasm"));
    write(folder, "a.akira.yaml", `sanitize: true\n${scenario}`);
    expect((await akira(["test"], { cwd: folder })).code).toBe(1);
    expect(readFileSync(join(folder, "dist/planted.wasm")).equals(shipped)).toBe(true);
  });
});
