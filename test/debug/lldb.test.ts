/** The real LLDB, and its adapter for editors. */
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "jsonc-parser";
import { describe, expect, onTestFinished, test } from "vitest";
import { blocksOf, workspace } from "../docs/support.ts";
import { akira, scratch, startAkira, write } from "../support/cli.ts";
import { freePort } from "../support/mosquitto.ts";
import { program } from "../support/needs.ts";
import { eventually, onTerminal } from "../viewer/support.ts";
import { lineOf, TALLY } from "./support.ts";

const [LLDB, ADAPTER, CLANG] = ["lldb-22", "lldb-dap-22", "clang"].map(program);
const MANIFEST = '{ "name": "tally", "capabilities": ["memory"] }';

/** Returns what LLDB printed for each command, the first being for none. */
async function session(files, args, commands) {
  const cwd = scratch({ "app/akira.json": MANIFEST, ...files });
  const options = commands.flatMap((command) => ["-o", command]);
  const run = await akira(["debug", ...args, ...options], { cwd, env: { LLDB } });
  return { ...run, said: run.stdout.split(/^\(lldb\) .*\n/m).slice(3) };
}

describe.skipIf(!LLDB || !CLANG)("LLDB", () => {
  test("goes through breakpoints, steps, variables, watchpoints and a trap", async () => {
    const at = (text) => new RegExp(`at main\\.c:${lineOf(text)}\\b`);
    const walk = [
      [`b main.c:${lineOf("total +=")}`, /Breakpoint 1: where/],
      ["continue", /-> \d+ \s+total \+= square\(i\);/],
      ["step", /square\(n=0\)/],
      ["next", at("return result")],
      ["finish", at("total +=")],
      ["next", at("delay")],
      ["breakpoint delete 1", /deleted/],
      ["breakpoint set -n square -c n==3", /Breakpoint 2/],
      ["continue", /square\(n=3\)/],
      ["bt", /#0.*square.*\n.*#1.*main at main\.c/],
      ["p total", /\(int\) 12/],
      ["expr total = 100", /= 100/],
      ["watchpoint set variable total", /Watchpoint created/],
      ["continue", /old value: 100\nnew value: 109/],
      ["watchpoint delete 1", /deleted/],
      ["watchpoint set variable name", /Watchpoint created/],
      ["continue", /new value: "abc".*-> \d+ \s+memcpy/s],
      ["monitor time", /^0\.005s of app time/],
      ["continue", /stop reason = trap: integer divide by zero\n.*share\(at=\w+, parts=0\)/],
      ["v scale", /scale = 1\.5/],
      ["up", at("return share")],
      ["v at", /\(x = 3, y = 4\)/],
      ["continue", /exited with status = 1/],
    ];
    const commands = walk.map(([command]) => command);
    const { code, stdout, said } = await session(
      { "app/main.c": TALLY },
      ["app", "--fast"],
      commands,
    );
    expect(said).toEqual(
      [at("int main"), ...walk.map(([, shown]) => shown)].map((shown) =>
        expect.stringMatching(shown),
      ),
    );
    expect([code, stdout]).toEqual([1, expect.stringMatching(/^changed$/m)]);
  });

  test("goes back through breakpoints and a watchpoint, from a trap and across a restart", async () => {
    const at = (text) => `at main\\.c:${lineOf(text)}\\b`;
    const scenario = `app: app
steps: [wait: 2500us, power-cut, expect-log: as built, wait: 1s]`;
    const walk = [
      ["continue", /as built.*stop reason = trap/s],
      ["watchpoint set variable total", /Watchpoint created/],
      [
        "continue -R",
        new RegExp(`^\\s*Watchpoint 1 hit:\nold value: 37\nnew value: 21.*${at("total +=")}`, "s"),
      ],
      ["watchpoint delete 1", /deleted/],
      ["breakpoint set -n square -c n==2", /Breakpoint 1/],
      ["continue -R", /square\(n=2\)/],
      ["p total", /\(int\) 8/],
      ["continue -R", /square\(n=2\)/],
      ["monitor time", /^0\.002s of app time/],
      ["continue -R", new RegExp(`history boundary\n.*${at("int main")}`)],
      ["continue -F", /square\(n=2\)/],
      ["monitor press A", /next wait/],
      ["continue -R", /cannot go back: no replay would repeat.*square\(n=2\)/s],
      ["breakpoint delete 1", /deleted/],
      ["continue -F", /as built.*stop reason = trap/s],
    ];
    const { code, said } = await session(
      { "app/main.c": TALLY, "a.yaml": scenario },
      ["a.yaml"],
      [...walk.map(([command]) => command), "detach"],
    );
    expect(said.slice(1, -1)).toEqual(walk.map(([, shown]) => expect.stringMatching(shown)));
    expect(code).toBe(1);
  });

  test("passes over calls and follows a switch, even from a breakpoint", async () => {
    const source = `static int n;
      static void bump(void) { n++; }
      int main(void) {
        bump();
        bump();
        switch (n) {
          case 0: case 1: case 3: return 1;
          case 2: bump(); break;
        }
        return 0;
      }`;
    const commands = ["b main.c:5", "b main.c:8", "c", "next", "next", "step", "finish", "next"];
    const { said } = await session({ "app/main.c": source }, ["app"], commands);
    const lines = said.slice(3).map((text) => Number(/ at main\.c:(\d+)/.exec(text)?.[1]));
    expect(lines).toEqual([5, 6, 8, 2, 10, 11]);
  });

  test("shows what the manual says that it does", async () => {
    const { folder, start } = workspace();
    const cwd = join(folder, "average");
    let printed = "";
    for (const { language, title, body } of blocksOf("docs/debugging.md")) {
      if (title) write(folder, title, body);
      else if (language === "sh") {
        const line = body.slice(body.indexOf("akira debug"));
        printed = (await start(`exec </dev/null; ${line}`, { cwd }).finished).stdout;
      } else for (const line of body.trimEnd().split("\n")) expect(printed).toContain(line);
    }
    expect(printed).toMatch(/add\(.*sample=28\) at main\.c:9/);
  });

  test("stops at the sanitizer's find in a scenario, with its variables", async () => {
    const source = `#include <akira.h>
      static void fill(int *samples, int count) {
        for (int i = 0; i <= count; i++) samples[i] = i;
      }
      int main(void) { int count = 8; fill(mem_alloc(count * sizeof(int)), count); }`;
    const files = {
      "app/main.c": source,
      "a.yaml": "app: app\nsanitize: true\nsteps:\n- wait: 1s",
    };
    const { code, said } = await session(files, ["a.yaml"], ["continue", "v i", "up", "v count"]);
    expect(said[1]).toMatch(/trap: heap-buffer-overflow.*\n.*fill.* at main\.c:3/);
    expect([said[2], said[4]]).toEqual(["(int) i = 8\n", expect.stringContaining("count = 8")]);
    expect([code, said[4]]).toEqual([1, expect.stringContaining("FAIL a")]);
  });

  test("reads variables that an optimised build keeps in locals", async () => {
    const source = `#include <akira.h>
      __attribute__((noinline)) long long mix(long long big, float part, int by) {
        delay(big + part);
        return big * part + 100 / by;
      }
      int main(void) { volatile int n = 0; return mix(n + (1LL << 40), n + 0.5f, n); }`;
    const args = ["app", "--fast", "--mode", "release"];
    const { said } = await session({ "app/main.c": source }, args, ["b mix", "continue"]);
    expect(said[2]).toContain("mix(big=1099511627776, part=0.5,");
  });

  test("on a terminal Ctrl-C stops the app, and quitting ends the run", async () => {
    const source =
      '#include <akira.h>\nint main(void) { printf_native("going"); for (;;) delay(9); }';
    const cwd = scratch({ "akira.json": MANIFEST, "main.c": source });
    const run = onTerminal(["debug", "."], { cwd, env: { LLDB, TERM: "dumb" } });
    await run.printed(/main at main\.c/);
    run.type("continue\n");
    await run.printed(/going\r/);
    run.interrupt();
    await run.printed(/SIGINT/);
    run.type("quit\ny\n");
    expect(await run.finished).toMatchObject({
      code: 130,
      output: expect.stringContaining("The debugger has left"),
    });
  });
});

/** An editor's side of the Debug Adapter Protocol. */
function startAdapter() {
  const child = spawn(ADAPTER, { stdio: ["pipe", "pipe", "ignore"] });
  onTestFinished(() => void child.kill("SIGKILL"));
  const messages = [];
  let [unread, seq] = ["", 0];
  child.stdout.setEncoding("latin1").on("data", (text) => {
    unread += text;
    for (;;) {
      const [head, length] = /^Content-Length: (\d+)\r\n\r\n/.exec(unread) ?? [];
      const end = head?.length + Number(length);
      if (!(end <= unread.length)) return;
      messages.push(JSON.parse(Buffer.from(unread.slice(head.length, end), "latin1").toString()));
      unread = unread.slice(end);
    }
  });
  async function take(matches) {
    await eventually(() => messages.some(matches)).toBe(true);
    return messages.splice(messages.findIndex(matches), 1)[0];
  }
  return {
    event: async (name) => (await take(({ event }) => event === name)).body,
    async request(command, args) {
      const own = ++seq;
      const text = JSON.stringify({ seq: own, type: "request", command, arguments: args });
      child.stdin.write(`Content-Length: ${Buffer.byteLength(text)}\r\n\r\n${text}`);
      const response = await take(({ request_seq }) => request_seq === own);
      expect(response).toMatchObject({ success: true });
      return response.body;
    },
  };
}

test.skipIf(!ADAPTER || !CLANG)("a new project's launch.json builds, runs and stops", async () => {
  const cwd = scratch();
  await akira(["new", "."], { cwd });
  write(cwd, "main.c", TALLY);
  const port = await freePort();
  const read = (name) =>
    parse(
      readFileSync(join(cwd, ".vscode", name), "utf8")
        .replaceAll("47811", port)
        .replaceAll(/\$\{workspaceFolder\}/g, cwd),
    );
  const [launch] = read("launch.json").configurations;
  const task = read("tasks.json").tasks.find(({ label }) => label === launch.preLaunchTask);
  const run = startAkira(task.command.split(" ").slice(1), { cwd });
  await run.printed(new RegExp(task.problemMatcher.background.endsPattern, "m"));

  const { request, event } = startAdapter();
  await request("initialize", { adapterID: launch.type, pathFormat: "path", linesStartAt1: true });
  const attached = request(launch.request, launch);
  await event("initialized");
  const source = { path: join(cwd, "main.c") };
  const breakpoints = [
    { line: lineOf("point at =") },
    { line: lineOf("total +="), condition: "i == 2" },
  ];
  expect(await request("setBreakpoints", { source, breakpoints })).toMatchObject({
    breakpoints: [{ verified: true }, { verified: true }],
  });
  await request("configurationDone");
  await attached;

  async function nextStop() {
    const { threadId, reason, description } = await event("stopped");
    const [{ id, line, source }] = (await request("stackTrace", { threadId })).stackFrames;
    const [{ variablesReference }] = (await request("scopes", { frameId: id })).scopes;
    const { variables } = await request("variables", { variablesReference });
    const values = Object.fromEntries(variables.map(({ name, value }) => [name, value]));
    return { threadId, frameId: id, reason, description, line, path: source.path, values };
  }
  const { threadId, ...first } = await nextStop();
  expect(first).toMatchObject({ line: lineOf("point at ="), ...source });
  await request("continue", { threadId });
  const { frameId, ...second } = await nextStop();
  expect(second).toMatchObject({ line: lineOf("total +="), values: { i: "2" } });
  const { scopes } = await request("scopes", { frameId });
  const { variablesReference } = scopes.find(({ name }) => name === "Globals");
  await request("variables", { variablesReference });
  const { dataId } = await request("dataBreakpointInfo", { variablesReference, name: "total" });
  await request("setDataBreakpoints", { breakpoints: [{ dataId, accessType: "write" }] });
  await request("continue", { threadId });
  expect(await nextStop()).toMatchObject({ reason: "data breakpoint", line: lineOf("delay") });
  await request("setDataBreakpoints", { breakpoints: [] });
  await request("continue", { threadId });
  expect(await nextStop()).toMatchObject({
    description: "trap: integer divide by zero",
    line: lineOf("100 / parts"),
    values: { parts: "0", scale: "1.5" },
  });
  await request("continue", { threadId });
  expect(await event("exited")).toEqual({ exitCode: 1 });
  expect((await run.finished).code).toBe(1);
});
