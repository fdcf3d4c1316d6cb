import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { akira, scratch } from "../support/cli.ts";
import { guest, launched } from "../support/guest.ts";
import { program } from "../support/needs.ts";

async function nameInTrap(symbol) {
  const device = await launched(
    guest(`(func $${symbol} unreachable) (func (export "main") (call $${symbol}))`),
  );
  await device.run();
  return (await device.report()).trap.stack[0].name;
}

test.each([
  ["_ZN4game6Player4moveEii", "game::Player::move(int, int)"],
  ["_ZN4core9panicking5panic17h0123456789abcdefE", "core::panicking::panic"],
  ["_RNvNtCs1234_5hello4game4step", "hello::game::step"],
  ["_Znonsense", "_Znonsense"],
  ["plain_c", "plain_c"],
])("a trap in %s names %s", async (symbol, name) => {
  expect(await nameInTrap(symbol)).toBe(name);
});

test("a symbol that doubles with each of its parts is left as it is", async () => {
  const parts = Array.from({ length: 35 }, (_, at) => at.toString(36).toUpperCase());
  const symbol = `_Z1f1AI1B1BE${parts.map((at) => `S_IS${at}_S${at}_E`).join("")}`;
  expect(await nameInTrap(symbol)).toBe(symbol);
});

test.skipIf(!program("clang") || !program("wasm-ld")).each([4, 5])(
  "DWARF %i gives a trap its file and line, in a header too",
  async (version) => {
    const cwd = scratch({
      "parts/fail.h": "\n\nstatic void fail(void) { __builtin_trap(); }\n",
      "app.c": '#include "parts/fail.h"\nint main(int argc, char **argv) {\n  fail();\n}\n',
    });
    const flags = `--target=wasm32 -gdwarf-${version} -nostdlib -Wl,--no-entry,--export-all app.c -o app.wasm`;
    execFileSync("clang", flags.split(" "), { cwd });
    const { stderr } = await akira(["run", "app.wasm", "--fast"], { cwd });
    expect(stderr).toMatch(/in fail \(\S*fail.h:3\)\s+in main \(app.c:3\)/);
  },
);
