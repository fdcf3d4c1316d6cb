/** However a run ends, its files are written, and no reader can keep it from ending. */
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { akira, BIN, scratch, startAkira, startProgram } from "../support/cli.ts";
import { wat } from "../support/guest.ts";
import { contained, hasNamespaces } from "../support/namespaces.ts";
import { program } from "../support/needs.ts";
import { overlapping } from "../support/overlap.ts";

const AKIRA = `'${process.execPath}' '${BIN}'`;
const FILES = ["g.gif", "p.vcd", "r.json", "s.png", "t.yaml"];
const OUTPUTS = "--gif g.gif --vcd p.vcd --report r.json --screenshot s.png --record t.yaml";

/** Logs a line of 10 kB every 100 ms, and then does `last`. */
function chatty(lines, last = "") {
  return wat(`(func (export "main") (result i32) (local $lines i32)
    (memory.fill (i32.const 8) (i32.const 65) (i32.const 9999))
    (loop $again (drop (call $printf_native (i32.const 8))) (drop (call $delay (i32.const 100000)))
      (br_if $again (i32.ne (local.tee $lines (i32.add (local.get $lines) (i32.const 1))) (i32.const ${lines}))))
    ${last} (i32.const 7))`);
}

const endless = () => scratch({ "app.wat": chatty(0) });
const start = (flags, cwd) => startAkira(`run app.wat ${flags}`.split(" "), { cwd });
const inShell = (line, cwd) => startProgram("sh", ["-c", line], { cwd }).finished;
const onTerminal = (line, cwd) => startProgram("script", ["-qefc", line, "/dev/null"], { cwd });
const read = (cwd, name) => existsSync(join(cwd, name)) && readFileSync(join(cwd, name), "utf8");
const outcomeIn = (cwd) => JSON.parse(read(cwd, "r.json")).outcome;
const eventually = (check) => vi.waitFor(check, { timeout: 20_000, interval: 25 });

test.each(["--fast", "--view", "--watch"])(
  "with %s, a closed pipe ends the run quietly, and every file is written",
  async (flag) => {
    const cwd = endless();
    const { child, printed, finished } = start(`${flag} ${OUTPUTS}`, cwd);
    await printed(/AAA/);
    child.stdout.destroy();
    expect(await finished).toMatchObject({ code: 0, stderr: expect.not.stringMatching(/error/) });
    expect(readdirSync(cwd)).toEqual(expect.arrayContaining(FILES));
    expect(outcomeIn(cwd)).toBe("interrupted");
  },
);

test("under --exit-code a closed pipe does not pass for a result", async () => {
  const { child, finished } = start("--fast --exit-code", scratch({ "app.wat": chatty(500) }));
  child.stdout.destroy();
  expect(await finished).toMatchObject({ code: 1, stderr: expect.stringContaining("returned 7") });
});

test("a reader that leaves after a trap does not turn it into a success", async () => {
  const cwd = scratch({ "app.wat": chatty(24, "unreachable") });
  const line = `{ ${AKIRA} run app.wat --fast --report r.json; echo $? > code; } | until [ -e r.json ]; do sleep 0.1; done`;
  await inShell(line, cwd);
  expect([read(cwd, "code"), outcomeIn(cwd)]).toEqual(["1\n", "trapped"]);
});

test("a closed pipe ends the shell in good order", async () => {
  const data = scratch();
  const { child, printed, finished } = startAkira(["shell", "--data", data]);
  await printed(/uart/);
  child.stdout.destroy();
  child.stdin.write("help\n");
  expect([(await finished).code, readdirSync(data)]).toEqual([0, ["akira-data.json"]]);
});

test.each(["SIGINT", "SIGTERM", "SIGHUP"])("%s twice over costs no file", async (signal) => {
  const cwd = endless();
  const { child, printed, finished } = start(OUTPUTS, cwd);
  await printed(/AAA/);
  const echo = setInterval(() => child.kill(signal), 2);
  setTimeout(() => clearInterval(echo), 100);
  await finished;
  expect(readdirSync(cwd)).toEqual(expect.arrayContaining(FILES));
});

overlapping("with nobody reading", () => {
  test("a stalled reader holds the app up, but not --timeout", async () => {
    const cwd = endless();
    const { child, finished } = start("--fast --timeout 2s --report r.json", cwd);
    child.stdout.pause();
    expect(await once(child, "exit")).toEqual([1, null]);
    child.stdout.resume();
    const { stdout, stderr } = await finished;
    expect(stderr).toMatch(/Timed out.*The rest of the output is dropped/s);
    expect([outcomeIn(cwd), stdout.split("\n").length < 1000]).toEqual(["timeout", true]);
  });

  test("Ctrl-C ends the wait for a stalled reader after the app has returned", async () => {
    const cwd = scratch({ "app.wat": chatty(24) });
    const line = `mkfifo out; exec ${AKIRA} run app.wat --fast --report r.json 1<>out`;
    const { child, finished } = startProgram("sh", ["-c", line], { cwd });
    await eventually(() => expect(read(cwd, "r.json")).toContain("returned"));
    child.kill("SIGINT");
    expect((await finished).code).toBe(130);
  });

  test.skipIf(!program("script"))("a terminal's Ctrl-S does not hold off --timeout", async () => {
    const cwd = endless();
    const line = `${AKIRA} run app.wat --timeout 2s --report r.json; echo $? > code`;
    const { child, printed } = onTerminal(line, cwd);
    await printed(/AAA/);
    child.stdin.write("\x13");
    await eventually(() => expect(read(cwd, "code")).toBe("1\n"));
    expect(outcomeIn(cwd)).toBe("timeout");
  });

  test.runIf(process.platform === "linux")(
    "a named pipe gets its file, and one that nobody reads costs no other",
    async () => {
      const cwd = endless();
      execFileSync("mkfifo", ["read", "unread"], { cwd });
      const { finished } = start("--timeout 1s --record unread --report read --gif g.gif", cwd);
      expect(JSON.parse(await readFile(join(cwd, "read"), "utf8")).outcome).toBe("timeout");
      expect((await finished).stderr).toContain("Cannot write unread: nothing is reading it");
      expect(read(cwd, "g.gif")).toMatch(/^GIF89a/);
    },
  );
});

describe.skipIf(!program("script"))("on a terminal", () => {
  test("closing it costs no file", async () => {
    const cwd = endless();
    const { child, printed } = onTerminal(`${AKIRA} run app.wat --headless ${OUTPUTS}`, cwd);
    await printed(/AAA/);
    child.kill("SIGKILL");
    await eventually(() => expect(readdirSync(cwd)).toEqual(expect.arrayContaining(FILES)));
    expect(outcomeIn(cwd)).toBe("interrupted");
  });

  test("the log and the trace stay whole and in order when it falls behind", async () => {
    const cwd = scratch({ "app.wat": chatty(100) });
    const { stdout } = await onTerminal(`${AKIRA} run app.wat --fast --trace`, cwd).finished;
    const kindOf = (line) => (/^A{9999}$/.test(line) ? "log" : /^\[.*\] (\w+)\(/.exec(line)?.[1]);
    expect(stdout.trim().split("\r\n").map(kindOf).join(" ")).toBe(
      "log printf_native delay ".repeat(100).trim(),
    );
  });
});

describe.runIf(process.platform === "linux")("odd places", () => {
  test("a full disk under standard output fails the run, and the files are written", async () => {
    const cwd = endless();
    const { code, stderr } = await inShell(`${AKIRA} run app.wat ${OUTPUTS} > /dev/full`, cwd);
    expect([code, stderr]).toEqual([3, expect.stringMatching(/standard output: the disk is full/)]);
    expect(readdirSync(cwd)).toEqual(expect.arrayContaining(FILES));
  });

  test("a report to /dev/stdout follows the log, even into a file", async () => {
    const cwd = scratch({ "app.wat": chatty(1) });
    await inShell(`${AKIRA} run app.wat --fast --report /dev/stdout > out`, cwd);
    expect(read(cwd, "out")).toMatch(/^A{9999}\n\{.*"returned"/s);
  });

  test("two outputs that a link makes one file are refused", async () => {
    const cwd = scratch({ "app.wat": chatty(1), one: "" });
    const line = `ln -s one two; ${AKIRA} run app.wat --report one --vcd two`;
    expect((await inShell(line, cwd)).stderr).toContain("--vcd and --report both name one");
  });

  test.runIf(hasNamespaces)("a file that is mounted into a container is written", async () => {
    const cwd = scratch({ "app.wat": chatty(1), "r.json": "", "inside.json": "" });
    const line = `mount --bind r.json inside.json && ${AKIRA} run app.wat --fast --report inside.json`;
    await startProgram(...contained("sh", "-c", line), { cwd }).finished;
    expect(outcomeIn(cwd)).toBe("returned");
  });
});

test("a name of another kind gets a warning, and the file", async () => {
  const cwd = scratch({ "app.wat": chatty(1) });
  const { stderr } = await akira(["run", "app.wat", "--fast", "--screenshot", "x.html"], { cwd });
  expect(stderr).toContain("--screenshot writes a PNG file, although it is named x.html");
  expect(read(cwd, "x.html")).toMatch(/^.PNG/);
});

test("a recording replaces its own picture, but nobody else's", async () => {
  const app = wat('(func (export "main") (drop (call $display_flush)))', { capabilities: ["*"] });
  const cwd = scratch({ "app.wat": app, "logo.png": "mine" });
  const record = (file) => akira(["run", "app.wat", "--fast", "--record", file], { cwd });
  for (let round = 0; round < 2; round++) {
    expect((await record("logo.yaml")).stderr).toContain("logo.png is not this recording's");
    expect((await record("own.yaml")).stderr).not.toContain("own.png");
  }
  expect([read(cwd, "logo.png"), read(cwd, "own.png")]).toEqual([
    "mine",
    expect.stringMatching(/^.PNG/),
  ]);
  expect((await akira(["test", "logo.yaml", "own.yaml"], { cwd })).code).toBe(0);
});

test("a run that ends on a recording's first row says so", async () => {
  const cwd = scratch({ "app.wat": chatty(1), "s.csv": "time,humidity\n0,40\n5000,41" });
  const { stderr } = await akira(["run", "app.wat", "--fast", "--sensors", "s.csv"], { cwd });
  expect(stderr).toMatch(/s\.csv never left its first row: the run ended at 0\.100s/);
});
