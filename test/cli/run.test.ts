import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PNG } from "pngjs";
import { expect, test } from "vitest";
import { akira, scratch, startAkira } from "../support/cli.ts";
import { wat } from "../support/guest.ts";

const TEXT = '(data (i32.const 8) "hi\\00\\1b[2Jx\\0ay\\0a\\00")';
const HI = "(drop (call $printf_native (i32.const 8)))";
const WAIT = "(drop (call $delay (i32.const 100000)))";
const SPIN = "(loop $spin (br $spin))";
const RED = "(drop (call $display_clear (i32.const 0xf800))) (drop (call $display_flush))";
const main = (steps, manifest) => wat(`${TEXT} (func $main (export "main") ${steps})`, manifest);
const ALL = { capabilities: ["*"] };

async function run(source, ...flags) {
  const cwd = scratch({ "app.wat": source });
  const result = await akira(["run", "app.wat", ...flags], { cwd });
  return { ...result, file: (name) => readFileSync(join(cwd, name)) };
}

test("standard output is the log alone, one line for each call, and steers no terminal", async () => {
  const result = await run(main(`${HI} (drop (call $printf_native (i32.const 11)))`));
  expect(result).toMatchObject({ code: 0, stdout: "hi\n\\x1b[2Jx\\ny\n", stderr: "" });
});

test("--for stops in real and in virtual time, and the report says what happened", async () => {
  const source = main(
    `(loop $again ${HI} ${WAIT} (drop (call $sensor_read (i32.const 13))) (br $again))`,
  );
  expect(await run(source, "--for", "250ms")).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^(hi\n){1,3}$/),
  });
  const { file } = await run(source, "--fast", "--for", "1m", "--report", "r.json");
  expect(JSON.parse(file("r.json"))).toMatchObject({
    app: "guest",
    outcome: "stopped",
    timeMs: 60_000,
    frames: 0,
    calls: { printf_native: 601, delay: 601, sensor_read: 600 },
    denied: { sensor_read: 600 },
    memory: { linear: 65_536 },
  });
});

test("a denial is explained once, with the line that would allow it", async () => {
  const source = main(`${RED} ${RED}`, { capabilities: ["timer"] });
  expect((await run(source)).stderr).toBe(
    `warning: guest: display_clear was denied, for lack of the capability 'display.write'
  To allow it, its manifest needs:
    "capabilities": ["timer", "display.write"]\n`,
  );
  expect((await run(main(RED, ALL), "--deny", "display")).stderr).toMatch(
    /takes it away with --deny/,
  );
});

test("--trace shows each call with its time, arguments, result and verdict", async () => {
  const source = main(`${WAIT} (drop (call $sensor_read (i32.const 13))) ${RED}`, {
    capabilities: ["sensor.read"],
  });
  const { stderr } = await run(source, "--fast", "--trace", "--sensor", "temperature=70F");
  expect(stderr.match(/^\[.*/gm)).toEqual([
    "[    0.000s] delay(microseconds=100000) = 0 allowed",
    "[    0.100s] sensor_read(channel=13) = 21111 allowed",
    "[    0.100s] display_clear(color=63488) = -1 denied",
    "[    0.100s] display_flush() = -1 denied",
  ]);
});

test("a trap exits 1, is explained, and still leaves its screenshot", async () => {
  const { code, stderr, file } = await run(
    main(`${RED} unreachable`, ALL),
    "--fast",
    "--screenshot",
    "s.png",
  );
  expect(code).toBe(1);
  expect(stderr).toMatch(
    /^error: guest trapped at 0.000s: unreachable\n {2}in main .*\n {2}Last host calls:\n.*display_clear/,
  );
  expect([...PNG.sync.read(file("s.png")).data.subarray(0, 3)]).toEqual([255, 0, 0]);
});

test.each([
  ["main", main(`${HI} ${SPIN}`)],
  ["a start function", wat(`${TEXT} (func $early ${HI} ${SPIN}) (start $early)`)],
])("--timeout ends an endless loop in %s with exit 1", async (_, source) => {
  const { code, stderr, file } = await run(source, "--timeout", "300ms", "--report", "r.json");
  expect([code, stderr, JSON.parse(file("r.json")).outcome]).toEqual([
    1,
    expect.stringMatching(/Timed out after 300ms/),
    "timeout",
  ]);
});

test("in real time, --for ends an app that makes no host call", async () => {
  expect((await run(main(SPIN), "--for", "100ms")).code).toBe(0);
});

test.each([
  ["waits", `(loop $again ${WAIT} (br $again))`],
  ["spins", SPIN],
])("Ctrl-C stops an app that %s, and what it wrote is kept", async (_, rest) => {
  const write =
    "(drop (call $storage_write (call $storage_open (i32.const 8) (i32.const 1)) (i32.const 8) (i32.const 2)))";
  const read =
    "(drop (call $storage_read (call $storage_open (i32.const 8) (i32.const 0)) (i32.const 99) (i32.const 9)))";
  const cwd = scratch({
    "write.wat": main(`${write} ${HI} ${rest}`, ALL),
    "read.wat": main(`${read} (drop (call $printf_native (i32.const 99)))`, ALL),
  });
  const { child, printed, finished } = startAkira(["run", "write.wat", "--data", "data"], { cwd });
  await printed(/hi/);
  child.kill("SIGINT");
  expect((await finished).code).toBe(130);
  expect((await akira(["run", "read.wat", "--data", "data"], { cwd })).stdout).toBe("hi\n");
});

test("a non-zero result fails only under --exit-code", async () => {
  const source = main("(result i32) (i32.const 3)");
  expect([(await run(source)).code, (await run(source, "--exit-code")).code]).toEqual([0, 1]);
});

test("with several apps each line starts with the app's name", async () => {
  const cwd = scratch({
    "a.wat": main(`${WAIT} ${HI}`, { name: "a" }),
    "b.wat": main(HI, { name: "b" }),
  });
  expect((await akira(["run", "a.wat", "b.wat", "--fast"], { cwd })).stdout).toBe("b: hi\na: hi\n");
});

const CHATTY = main(`(local $lines i32)
  (memory.fill (i32.const 8) (i32.const 65) (i32.const 9999))
  (loop $again ${HI} ${WAIT}
    (br_if $again (i32.lt_u (local.tee $lines (i32.add (local.get $lines) (i32.const 1))) (i32.const 2000))))`);

test.each([
  [["run", "app.wat", "--fast"], ""],
  [
    ["shell", "--apps", ".", "--fast"],
    "wasm load /apps/app.wat\nwasm start guest\nkernel sleep 300000\n",
  ],
])("a slow reader of %j loses no line", async (args, input) => {
  const { child, finished } = startAkira(args, { cwd: scratch({ "app.wat": CHATTY }) });
  child.stdin.end(input);
  child.stdout.once(
    "data",
    () => setTimeout(() => child.stdout.resume(), 500) && child.stdout.pause(),
  );
  expect((await finished).stdout.match(/A{9999}\n/g)).toHaveLength(2000);
});

test.each([
  [["--for", "5"], /has no unit. Write 5s or 5ms/],
  [["--sensor", "temperature"], /NAME=VALUE/],
  [["--sensor", "temperature=warm"], /warm/],
  [["--deny", "log"], /cannot be taken away/],
  [["--firmware", "2"], /no profile of firmware '2'/],
  [["--manifest", "none.json"], /Cannot read none.json/],
])("%j is refused with exit 2", async (flags, message) => {
  expect(await run(main(HI), ...flags)).toMatchObject({
    code: 2,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
});
