import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { akira, scratch } from "../support/cli.ts";
import { fuzz } from "../support/fuzz.ts";
import { STREAMS, writer } from "./streams.ts";
import { app, call, fails, forever, passes, play, repeat } from "./support.ts";

describe.each(["uart", "net"])("expect-%s", (kind) => {
  const steps = (wanted) => [
    ...STREAMS[kind].opening,
    ...wanted.map((each) => `expect-${kind}: ${JSON.stringify(each)}`),
  ];
  const passed = async (writes, wanted) => (await play(writer(kind, writes), steps(wanted))).passed;

  test("the verdict is the same wherever writes split the bytes, inside a character too", async () => {
    const bytes = Buffer.from("one\r\nt=21°C\r\nNOT OK\r\n");
    const verdicts = [
      [["one", "/^t=\\d+°C$/", { hex: "4e4f" }, "OK"], true],
      [["°", "/^C$/", { text: "NOT", hex: "4f4b" }], true],
      [["one", "ne"], false],
      [["OK", "one"], false],
      [["/^OK$/"], false],
      [["/^t=2$/"], false],
      [[{ hex: "f6e6" }], false],
    ];
    const cuts = fc.uniqueArray(fc.integer({ min: 1, max: bytes.length - 1 }), { size: "medium" });
    const property = fc.asyncProperty(cuts, async (offsets) => {
      const ends = [...offsets.sort((a, b) => a - b), bytes.length];
      const writes = ends.map((end, index) => bytes.subarray(ends[index - 1] ?? 0, end));
      for (const [wanted, verdict] of verdicts) {
        expect(await passed(writes, wanted), JSON.stringify(wanted)).toBe(verdict);
      }
    });
    await fc.assert(property, { ...fuzz(8), examples: [[[]]] });
  });

  test("a match may span a pause, and a pause is a boundary to ^ and $", async () => {
    const degrees = Buffer.from("°");
    const writes = [
      "he",
      1e5,
      "llo",
      1e5,
      "OK",
      1e5,
      degrees.subarray(0, 1),
      1e5,
      degrees.subarray(1),
    ];
    expect(await passed(writes, ["hello", "/°/"])).toBe(true);
    expect(await passed(writes, ["/^OK$/", "°"])).toBe(true);
  });

  test.each([
    [["t=2", 5000, "1\n"], "/^t=2$/", true],
    [["t=2", 5000, "1\n"], "/t=2\\b/", true],
    [["t=2", 5000, "1\n"], "/^1$/", true],
    [["t=2", 5000, "1\n"], "/^t=21$/", false],
    [["t=2", 5000, "1\n"], "/t=\\d+/", false],
    [["t=2\n", 5000, "1\n"], "/^1\\n/", false],
  ])("%j matches %s, and warns if it needs the pause", async (writes, wanted, warns) => {
    const { passed, warnings } = await play(writer(kind, writes), steps([wanted]));
    expect([passed, JSON.stringify(warnings).includes("paused")]).toEqual([true, warns]);
  });
});

test("two ports are two streams, which match in the order that their messages end", async () => {
  const write = (port, at, length) => call("uart_write", port, at, length);
  const source = app(
    call("uart_open", 0, 9600) +
      call("uart_open", 1, 9600) +
      write(0, 16, 2) +
      write(1, 48, 1) +
      write(0, 18, 3),
    ["hello", "x"],
  );
  await passes(source, ["expect-uart: x", "expect-uart: hello"]);
  await fails(source, ["expect-uart: hello", "expect-uart: x"]);
  await fails(source, ["expect-uart: hex"]);
  await fails(source, ["expect-uart: { port: 1, text: hello }"]);
});

test("bytes are found after thousands of writes, and the cut starts no line", async () => {
  const source = app(
    call("uart_open", 0, 9600) +
      call("uart_write", 0, 16, 5) +
      repeat(9000, call("uart_write", 0, 48, 1)) +
      call("delay", 1e6) +
      call("uart_write", 0, 80, 1) +
      forever(""),
    ["first", "x", "y"],
  );
  await passes(source, ["wait: 1h", "expect-uart: first", "expect-uart: /x{9}y/"]);
  expect((await fails(source, ["expect-uart: /^x+y/"])).remedy).toMatch(/no more than 4 KiB/);
});

test("a flood of 400 MB gets its verdict in a heap of 64 MB", async () => {
  const source = app(
    call("uart_open", 0, 115_200) + forever(call("uart_write", 0, 0, 65_536), 100_000),
  );
  const steps = "app: app.wat\nsteps: [{ wait: 10m }, { expect-uart: /done/ }]\n";
  const cwd = scratch({ "app.wat": source, "t.akira.yaml": steps });
  const env = { NODE_OPTIONS: "--max-old-space-size=64" };
  expect(await akira(["test"], { cwd, env })).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("0 passed, 1 failed"),
  });
});
