import { expect, test } from "vitest";
import { PUPPET_MEMORY_BYTES, puppet } from "../../support/puppet.ts";

const words = (...values) => new Uint8Array(Int32Array.from(values).buffer);

test("strings are measured, compared and classed as in C", async () => {
  const app = await puppet();
  const calls = [
    [["strcmp", "ab", "abc"], -99],
    [["strncmp", "abX", "abY", 2], 0],
    [["strncasecmp", "HELLO", "hellp", 5], -1],
    [["memcmp", Uint8Array.of(200), Uint8Array.of(1), 1], 1],
    [["strspn", "aab-", "ab"], 3],
    [["strcspn", "key=value", "=;"], 3],
    [["atoi", " \t+17 apples"], 17],
    [["isspace", 11], 1],
    [["isalpha", 0xe9], 0],
    [["isupper", 0x5a], 1],
    [["isupper", 0x61], 0],
    [["isalnum", 0x39], 1],
    [["isalnum", 0x5f], 0],
    [["isdigit", 0x30], 1],
    [["isdigit", 0x3a], 0],
    [["isprint", 32], 1],
    [["isgraph", 32], 0],
    [["isxdigit", 0x47], 0],
    [["tolower", 0x51], 0x71],
    [["toupper", -1], -1],
  ];
  for (const [call, result] of calls) {
    expect([call, await app.call(...call)]).toEqual([call, result]);
  }
});

test("searches answer with an address, or 0", async () => {
  const app = await puppet();
  const text = await app.put("haystack");
  expect(await app.call("strstr", text, "st")).toBe(text + 3);
  expect(await app.call("strstr", text, "")).toBe(text);
  expect(await app.call("strstr", text, "needle")).toBe(0);
  expect(await app.call("strchr", text, 0)).toBe(text + 8);
  expect(await app.call("memchr", text, 0x179, 3)).toBe(text + 2);
  expect(await app.call("memchr", text, 0x79, 2)).toBe(0);
});

test("copies write what C writes and no byte more", async () => {
  const app = await puppet();
  const out = await app.put("########");
  await app.call("strncpy", out, "ab", 4);
  await app.call("strcpy", out + 5, "c");
  expect(`${await app.read(out, 8)}`).toBe("ab\0\0#c\0#");
  await expect(app.call("strcpy", PUPPET_MEMORY_BYTES - 2, "ab")).rejects.toThrow(/out of bounds/);
});

test("strtol and strtoul follow the prefix, saturate, and say where they stopped", async () => {
  const app = await puppet();
  const end = app.buffer(4);
  for (const [name, written, base, value, length] of [
    ["strtol", " -0x1Fg", 0, -31, 6],
    ["strtol", "0x", 16, 0, 1],
    ["strtol", "0178", 0, 15, 3],
    ["strtol", "99999999999", 10, 2 ** 31 - 1, 11],
    ["strtol", " -", 10, 0, 0],
    ["strtoul", "4294967294", 10, -2, 10],
    ["strtoul", "zzzzzzzz", 36, -1, 8],
  ]) {
    const text = await app.put(written);
    const result = await app.call(name, text, end, base);
    expect([written, result, (await app.read(end, 4)).readUint32LE() - text]).toEqual([
      written,
      value,
      length,
    ]);
  }
});

test("blocks keep their contents when they grow, and calloc's are zero", async () => {
  const app = await puppet();
  const copy = await app.call("strdup", "kept");
  await app.call("malloc", 8);
  const grown = await app.call("realloc", copy, 1000);
  expect(await app.text(grown, 8)).toBe("kept");
  expect(await app.call("realloc", grown, -1)).toBe(0);
  await app.call("free", grown);
  expect((await app.read(await app.call("calloc", 250, 4), 1000)).some(Boolean)).toBe(false);
  expect(await app.call("calloc", 65_536, 65_537)).toBe(0);
});

test("output is logged line by line, and an unfinished line when the app ends", async () => {
  const app = await puppet();
  expect(await app.call("printf", "%d é", words(1))).toBe(4);
  await app.call("putchar", 0x21);
  await app.call("puts", "\r\ntwo");
  await app.call("vprintf", "%s", words(await app.put("three")));
  expect(app.device.logs).toEqual(["1 é!", "two"]);
  await app.call("exit", 0);
  expect(app.device.logs).toEqual(["1 é!", "two", "three"]);
  expect((await app.device.report()).outcome).toBe("returned");
});

test("sprintf writes it all, and a field of 2 GB traps rather than filling the host's memory", async () => {
  const app = await puppet();
  const out = app.buffer(16);
  expect(await app.call("sprintf", out, "%5s|%-3d|", words(await app.put("ab"), 7))).toBe(10);
  expect(await app.text(out)).toBe("   ab|7  |");
  await expect(app.call("snprintf", out, 16, "%2000000000d", words(1))).rejects.toThrow(/1 MiB/);
});

test.each([
  [["abort", 3], /env\.abort\(3\)/],
  [["__cxa_throw", 8, 8, 0], /C\+\+ exception/],
])("%s traps and says why", async (call, cause) => {
  await expect((await puppet()).call(...call)).rejects.toThrow(cause);
});

test("the clocks count from boot", async () => {
  const app = await puppet();
  const out = app.buffer(16);
  await app.device.advance(1499.5);
  expect(await app.call("clock")).toBe(1.5e9);
  await app.call("clock_gettime", 1, out);
  const time = await app.read(out, 12);
  expect([time.readBigInt64LE(), time.readInt32LE(8)]).toEqual([1n, 501e6]);
});

test("vsprintf and vsnprintf read a list of arguments, and the second cuts its text", async () => {
  const app = await puppet();
  const [out, list] = [await app.put("##########"), words(-7, await app.put("ok"))];
  expect(await app.call("vsprintf", out, "%d %s", list)).toBe(5);
  expect(`${await app.read(out, 7)}`).toBe("-7 ok\0#");
  expect(await app.call("vsnprintf", out, 3, "%03d%s", list)).toBe(5);
  expect(`${await app.read(out, 5)}`).toBe("-0\0ok");
});

test("Emscripten's names copy, allocate and trap as WAMR's do", async () => {
  const app = await puppet();
  const out = await app.put("####");
  expect(await app.call("emscripten_memcpy_big", out, "abcd", 3)).toBe(out);
  const copy = await app.call("_strdup", out);
  const exception = await app.call("__cxa_allocate_exception", 16);
  await app.write(exception, Buffer.alloc(16, 0xee));
  await app.call("__cxa_begin_catch", exception);
  expect([copy === out, await app.text(copy)]).toEqual([false, "abc#"]);
  expect(await app.read(exception, 16)).toEqual(Buffer.alloc(16, 0xee));
  await expect(app.call("abortStackOverflow", 64)).rejects.toThrow("the app's stack overflowed");
  await expect((await puppet()).call("nullFunc_X", 0)).rejects.toThrow("null function pointer");
});
