/** What a call does at each limit on its work, and just past it. */
import { expect, test } from "vitest";
import { FAILS, recorded } from "../support/parts.ts";
import { puppet } from "../support/puppet.ts";

const MEBIBYTE = 2 ** 20;
const SCAN = 4 * MEBIBYTE;
const [FIRST, SECOND] = [MEBIBYTE, 7 * MEBIBYTE];

/** A puppet with these strings at `FIRST` and `SECOND`. */
async function holding(first, second = "", capabilities = []) {
  const app = await puppet(capabilities, { memoryBytes: 13 * MEBIBYTE });
  await app.write(FIRST, Buffer.from(`${first}\0`));
  await app.write(SECOND, Buffer.from(`${second}\0`));
  return app;
}

const warnings = async ({ device }) => (await device.report()).warnings.join("\n");

test("strstr is linear where a plain search is quadratic", async () => {
  const find = `${"a".repeat(MEBIBYTE / 2)}b${"a".repeat(MEBIBYTE / 2)}`;
  const app = await holding("a".repeat(SCAN), find);
  expect(await app.call("strstr", FIRST, SECOND)).toBe(0);
  await app.write(FIRST + 3 * MEBIBYTE, Buffer.from("b"));
  expect(await app.call("strstr", FIRST, SECOND)).toBe(FIRST + 2.5 * MEBIBYTE);
});

test.each([
  ["strcmp", [FIRST, FIRST], 0],
  ["strncasecmp", [FIRST, FIRST, -1], 0],
  ["strstr", [FIRST, "x"], 0],
  ["strspn", [FIRST, "9"], SCAN],
  ["strcspn", [FIRST, "x"], SCAN],
  ["atoi", [FIRST], 2 ** 31 - 1],
  ["strtoul", [FIRST, 0, 16], -1],
])("%s reads 4 MiB, and traps past that", async (name, args, result) => {
  const app = await holding("9".repeat(SCAN));
  expect(await app.call(name, ...args)).toBe(result);
  await app.write(FIRST + SCAN, Buffer.from("9"));
  await expect(app.call(name, ...args)).rejects.toThrow("may read 4 MiB at most");
});

test("a longer string is fine where the answer comes early", async () => {
  const app = await holding(`12,${"a".repeat(SCAN + MEBIBYTE)}`);
  expect(await app.call("atoi", FIRST)).toBe(12);
  expect(await app.call("strcspn", FIRST, ",")).toBe(2);
  expect(await app.call("strstr", FIRST, ",a")).toBe(FIRST + 2);
  expect(await app.call("strcmp", FIRST, "13")).toBe(-1);
  expect(await app.call("strlen", FIRST)).toBe(SCAN + MEBIBYTE + 3);
});

test.each([
  ["%%".repeat(512), 512, "%%", "512 conversions"],
  ["a".repeat(MEBIBYTE), MEBIBYTE, "a", "1 MiB"],
])(
  "a format at its limit is taken, and a longer one traps: %#",
  async (format, length, more, limit) => {
    const app = await holding(format, format + more);
    expect(await app.call("snprintf", 64, 16, FIRST, 0)).toBe(length);
    await expect(app.call("snprintf", 64, 16, SECOND, 0)).rejects.toThrow(limit);
  },
);

test("one call prints 4,096 lines, and traps past that", async () => {
  const app = await holding("a\n".repeat(4096), "b\n".repeat(4097));
  expect(await app.call("printf", FIRST, 0)).toBe(8192);
  await expect(app.call("printf", SECOND, 0)).rejects.toThrow("4096 lines at most");
  expect(app.device.logs.join("")).toBe("a".repeat(4096));
});

test("puts prints 1 MiB, and traps past that", async () => {
  const app = await holding("a".repeat(MEBIBYTE), "b".repeat(MEBIBYTE + 1));
  expect(await app.call("puts", FIRST)).toBe(MEBIBYTE + 1);
  await expect(app.call("puts", SECOND)).rejects.toThrow("1 MiB at most");
});

test("fd_write takes 4,096 lines, and counts only those", async () => {
  const app = await holding("a\n".repeat(5000));
  const vector = new Uint8Array(Int32Array.of(FIRST, 10_000).buffer);
  await app.call("wasi_snapshot_preview1.fd_write", 1, vector, 1, SECOND);
  expect((await app.read(SECOND, 4)).readUInt32LE()).toBe(8192);
  expect(app.device.logs).toHaveLength(4096);
});

test("a huge log line is cut, with a mark", async () => {
  const app = await holding("€".repeat(MEBIBYTE));
  await app.call("printf_native", FIRST);
  expect(app.device.logs).toEqual([`${"€".repeat(16_384)}…`]);
});

test("a path that is too long is refused, and not taken for its start", async () => {
  const app = await holding(`/data/puppet/${"/".repeat(MEBIBYTE)}missing`, "", ["fs.read"]);
  expect(await app.call("akira.fs_stat", FIRST, SECOND)).toBe(FAILS.ENAMETOOLONG);
});

test("text is drawn from far above the screen, up to 256 KiB of it", async () => {
  const lines = 256 * 1024 - 2;
  const app = await holding(`${"\n".repeat(lines)}hi!`, "", ["display.write"]);
  await app.call("display_text", 0, -12 * lines, FIRST, 0xffff);
  await app.call("display_flush");
  expect((await app.device.inspect("display")).lines).toEqual(["hi"]);
  expect(await warnings(app)).toContain("first 256 KiB");
});

test("a UART takes 1 MiB at a time, and a keyboard 64 KiB", async () => {
  const app = await holding("a".repeat(65_537), "", ["uart", "hid"]);
  const written = recorded(app.device, "uart");
  await app.call("uart_open", 0, 115_200);
  expect(await app.call("uart_write", 0, FIRST, 2 ** 20 + 1)).toBe(FAILS.EMSGSIZE);
  expect(await app.call("uart_write", 0, FIRST, 2 ** 20)).toBe(2 ** 20);
  expect(written.map(({ text }) => text.length)).toEqual([2 ** 20]);
  expect(await app.call("hid_type_string", FIRST)).toBe(FAILS.E2BIG);
});

test("a file on the card that no app could be is refused by its size", async () => {
  const app = await puppet(["app.control"]);
  await app.device.send("sd", { path: "apps/big.wasm", data: new Uint8Array(5 * MEBIBYTE) });
  expect(await app.call("app_install_from_sd", "big")).toBe(FAILS.EFBIG);
});
