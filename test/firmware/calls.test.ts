/** The release's results here are those of its API code, built for a 32-bit desktop. */
import { expect, test } from "vitest";
import { scratch } from "../support/cli.ts";
import { call, drop, main, onRelease, ran, same } from "./support.ts";

const [OUT, ARGS] = [512, 256];

test.each([
  ["[%.*s] %d", "[%*s] 2", "[] 0"],
  ["%70d|", `${" ".repeat(63)}|`, `${" ".repeat(69)}2|`],
  ["%63d|", `${" ".repeat(62)}2|`],
  ["%-5k%n%", "%k", "%-5k%n%"],
  ["%k %d%%", "%k 2%"],
])("printf gives %j as WAMR does, or as C does with a warning", async (format, strict, lenient) => {
  const body = `(data (i32.const 8) "${format}") (data (i32.const ${ARGS}) "\\02")
    ${main(drop("snprintf", OUT, 200, 8, ARGS), drop("printf_native", OUT))}`;
  expect((await onRelease(body)).device.logs).toEqual([strict]);
  const { device, codes } = await ran(body);
  expect([device.logs, codes]).toEqual([[lenient ?? strict], lenient ? ["device-printf"] : []]);
});

const bitmap = (x, y) => drop("display_bitmap", x, y, 4, 4, 0, 32);

test.each([
  ["a bitmap left of the screen", bitmap(-5, 0), bitmap(-4, 0), /crashes on a bitmap/],
  ["a bitmap right of it", bitmap(321, 239), bitmap(321, 240), /crashes on a bitmap/],
  [
    "a fill that wraps",
    drop("display_hline", 9, 0, 2 ** 31 - 9, 1),
    drop("display_hline", 9, 0, 2 ** 31 - 10, 1),
    /crashes on a fill/,
  ],
  [
    "a fill below the frame buffer",
    drop("display_rect", 0, 300, 9, 9, 1),
    drop("display_rect", 0, 299, 9, 9, 1),
    /returned/,
  ],
  [
    "a disc whose side is down there",
    drop("display_circle_fill", -20, 290, 30, 1),
    drop("display_circle_fill", -29, 290, 30, 1),
    /returned/,
  ],
  [
    "a triangle whose edge is",
    drop("display_triangle_fill", 0, 0, 300, 0, -9, 320, 1),
    drop("display_triangle_fill", 0, 0, 90, 0, -9, 320, 1),
    /returned/,
  ],
  [
    "a fill above the screen",
    drop("display_rect", 0, -9, 9, 9, 1),
    drop("display_rect", 0, -9, 9, 9, 0),
    /returned/,
  ],
  [
    "a disc that is widest above it",
    drop("display_circle_fill", 50, -8, 9, 1),
    drop("display_circle_fill", 50, -1, 9, 1),
    /returned/,
  ],
  [
    "a triangle that is wider above it",
    drop("display_triangle_fill", 0, -9, 40, -9, 20, 9, 1),
    drop("display_triangle_fill", 20, -9, 0, 9, 40, 9, 1),
    /returned/,
  ],
])("%s is warned of, and its harmless neighbour is not", async (_, harmful, harmless, end) => {
  expect(await ran(main(harmful))).toMatchObject({ end: "returned", codes: ["device-display"] });
  expect((await onRelease(main(harmful))).end).toMatch(end);
  expect([(await ran(main(harmless))).codes, (await onRelease(main(harmless))).codes]).toEqual([
    [],
    [],
  ]);
});

test.each([drop("display_rect", 0, 0, 20, 1, 1), drop("display_clear", 0)])(
  "a fill above the screen gets no warning after %s",
  async (cover) => {
    expect((await ran(main(drop("display_rect", 0, -9, 9, 9, 1), cover))).codes).toEqual([]);
  },
);

const NAMES = `(data (i32.const 8) "f\\00") (data (i32.const 16) "old\\00newer\\00") (data (i32.const 32) "f/g\\00")
  (data (i32.const 40) "caf\\e9\\00") (data (i32.const 48) "caf\\e8\\00")`;
const [READ, WRITE, APPEND] = [0, 1, 2];
const open = (mode, name = 8) => drop("storage_open", name, mode);
const write = (fd, from, length) => drop("storage_write", fd, from, length);
const close = (fd) => call("storage_close", fd);
const reads = (fd, length) => same(call("storage_read", fd, OUT, 99), length);
const SAVED = open(WRITE) + write(0, 16, 3) + close(0);

test.each([
  [
    "while another is emptying it",
    (n) => open(WRITE) + write(0, 20, 5) + open(READ) + reads(1, n),
    3,
    5,
  ],
  [
    "after another has closed it",
    (n) => open(READ) + open(APPEND) + write(1, 20, 5) + close(1) + reads(0, n),
    3,
    8,
  ],
  [
    "that two have appended to",
    (n) =>
      open(APPEND).repeat(2) +
      write(0, 20, 5) +
      write(1, 20, 1) +
      close(1) +
      close(0) +
      open(READ) +
      reads(0, n),
    8,
    9,
  ],
  ["after it is deleted", (n) => open(READ) + drop("storage_delete", 8) + reads(0, n), 3, -2],
])("a descriptor has its own view of a file %s", async (_, code, strict, lenient) => {
  for (const data of [undefined, scratch()]) {
    expect((await onRelease(NAMES + main(SAVED, code(strict)), { data })).end).toBe("returned");
  }
  expect(await ran(NAMES + main(SAVED, code(lenient)))).toMatchObject({
    end: "returned",
    codes: ["device-files"],
  });
});

test("descriptors that only read, or that follow a close, get no warning", async () => {
  const body = main(
    SAVED,
    open(READ).repeat(2),
    reads(0, 3),
    reads(1, 3),
    open(APPEND),
    write(2, 20, 5),
    close(2),
    open(READ),
    reads(2, 8),
  );
  expect(await ran(NAMES + body)).toMatchObject({ end: "returned", codes: [] });
});

test("a path through a file is ENOTDIR, as on LittleFS", async () => {
  const body = main(
    SAVED,
    same(call("storage_delete", 32), -20),
    same(call("storage_open", 32, READ), -20),
  );
  expect((await onRelease(NAMES + body)).end).toBe("returned");
});

test("paths, keys and topics that are not UTF-8 stay apart, in a data folder too", async () => {
  const data = scratch();
  const first = main(
    open(WRITE, 40),
    write(0, 16, 3),
    close(0),
    drop("settings_set", 40, 16),
    drop("msg_subscribe", 40),
    same(call("msg_pending", 48), -2),
  );
  const second = main(
    same(call("storage_open", 48, READ), -2) + same(call("settings_get", 48, OUT, 8), -1),
    open(READ, 40) + reads(0, 3) + same(call("settings_get", 40, OUT, 8), 0),
    same(call("storage_list", 7, OUT, 99), 6) + same(call("memcmp", OUT, 40, 4), 0),
  );
  for (const body of [first, second]) {
    const { end, device } = await ran(NAMES + body, { data });
    await device.close();
    expect(end).toBe("returned");
  }
});

test.each([drop("msg_publish", 8, 16, 3), drop("fs_mkdir", 8)])(
  "%s works with a warning on the release alone",
  async (code) => {
    expect((await onRelease(NAMES + main(code))).warnings).toEqual([
      expect.stringContaining("although"),
    ]);
    expect((await ran(NAMES + main(code))).codes).toEqual([]);
  },
);

test.each([
  drop("net_get_ip", -32, 16),
  drop("net_tx_bind", 0, -99, 64),
  drop("ble_char_write", 0, -8, 4),
])("%s traps", async (code) => {
  expect((await ran(main(code))).end).toMatch(/^out of bounds/);
});
