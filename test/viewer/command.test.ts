import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { akira, ROOT, scratch, startAkira } from "../support/cli.ts";
import { wat } from "../support/guest.ts";
import { program } from "../support/needs.ts";
import {
  ADDRESS,
  browserIn,
  connect,
  eventually,
  onTerminal,
  painter,
  serve,
  TRAPPER,
} from "./support.ts";

const saying = (text, manifest) =>
  wat(
    `(data (i32.const 8) "${text}") (func (export "main") (drop (call $printf_native (i32.const 8))))`,
    manifest,
  );

test("without a terminal there is no viewer, and none of its code is loaded", async () => {
  const probe = `process.on("exit", () => console.error(Object.keys(require.cache).join("\\n")))`;
  const cwd = scratch({ "app.wat": painter(), "probe.cjs": probe });
  const env = { NODE_OPTIONS: "--require ./probe.cjs" };
  const loaded = async (...flags) =>
    (await akira(["run", "app.wat", "--frames", "1", ...flags], { cwd, env })).stderr;
  expect(await loaded()).not.toMatch(/Viewer:|[\\/]ws[\\/]|akira-live|live-/);
  expect(await loaded("--view")).toMatch(/Viewer:.*[\\/]ws[\\/]/s);
});

test("--for counts app time through pauses, steps and changes of speed, and the files are saved", async () => {
  const { url, cwd, finished } = await serve(painter(), ["--for", "25s", "--report", "r.json"]);
  const tab = await connect(url);
  for (const type of ["pause", "step", "step", "resume"]) tab.send({ type });
  tab.send({ type: "speed", speed: 10 });
  await eventually(() => tab.farewell).toBeDefined();
  expect((await finished).code).toBe(0);
  expect(JSON.parse(readFileSync(join(cwd, "r.json")))).toMatchObject({
    timeMs: 25_000,
    frames: 2501,
  });
});

test("--open hands the address to the browser, and says so when there is none", async () => {
  const cwd = scratch({ "app.wat": painter() });
  const { env, opened } = browserIn(cwd);
  const [url] = await startAkira(["run", "app.wat", "--open"], { cwd, env }).printed(ADDRESS);
  await eventually(opened).toBe(url);
  const without = startAkira(["run", "app.wat", "--open"], {
    cwd,
    env: { BROWSER: join(cwd, "none") },
  });
  await without.printed(/could not open a browser/);
  expect((await akira(["run", "app.wat", "--open", "--headless"], { cwd })).code).toBe(2);
});

test("--watch without the viewer waits for a sound first version, and runs each one after it", async () => {
  const cwd = scratch({ "app.wat": "(module" });
  const run = startAkira(["run", "app.wat", "--watch", "--data", "data"], { cwd });
  const save = (text) => writeFileSync(join(cwd, "app.wat"), text);
  await run.printed(/Waiting for a change/);
  save(saying("one"));
  await run.printed(/one\n/);
  save(saying("never", { capabilities: ["admin"] }));
  await run.printed(/unknown capability 'admin'.*Keeping the last version/s);
  save(saying("two"));
  await run.printed(/two\n/);
  run.child.kill("SIGINT");
  expect((await run.finished).stdout).toBe("one\ntwo\n");
});

test.skipIf(!program("clang"))(
  "--watch rebuilds a project, and a compile error leaves the old app running",
  async () => {
    const cwd = scratch();
    await akira(["new", "demo"], { cwd });
    const source = readdirSync(cwd, { recursive: true }).find((name) => name.endsWith(".c"));
    const save = (body) =>
      writeFileSync(
        join(cwd, source),
        `int printf_native(const char *); int delay(unsigned);\nint main(void) { ${body} for (;;) delay(10000); }`,
      );
    save('printf_native("one");');
    const run = startAkira(["run", "demo", "--watch", "--view"], { cwd });
    const tab = await connect((await run.printed(ADDRESS))[0]);
    save("oops");
    await eventually(() => tab.status.problem?.detail).toContain("oops");
    const { micros } = tab.status;
    await eventually(() => tab.status.micros).toBeGreaterThan(micros);
    save('printf_native("two");');
    await eventually(() => run.output.stdout).toBe("one\ntwo\n");
    await eventually(() => tab.status.problem).toBeUndefined();
  },
);

describe.skipIf(!program("script"))("on a terminal", () => {
  test("an app that draws gets the viewer, unless the run is headless or fast", async () => {
    const cwd = scratch({ "app.wat": painter(), "plain.wat": saying("hello") });
    const runs = [["app.wat"], ["app.wat", "--headless"], ["app.wat", "--fast"], ["plain.wat"]];
    const ends = await Promise.all(
      runs.map((args) => onTerminal(["run", ...args, "--frames", "2"], { cwd }).finished),
    );
    expect(ends.map(({ code }) => code)).toEqual([0, 0, 0, 0]);
    expect(ends.map(({ output }) => ADDRESS.test(output))).toEqual([true, false, false, false]);
  });

  test("a page outlasts a trap and restarts the app, and Ctrl-C gives the last run's code", async () => {
    const run = onTerminal(["run", "app.wat"], { cwd: scratch({ "app.wat": TRAPPER }) });
    const tab = await connect(await run.printed(ADDRESS));
    const trap = async () => {
      tab.send({ type: "input", part: "buttons", input: { button: "A", pressed: true } });
      await eventually(() => tab.status.phase).toBe("ended");
    };
    await trap();
    await run.printed(/The app has ended/);
    tab.send({ type: "restart" });
    await eventually(() => tab.status.phase).toBe("running");
    await trap();
    await run.printed(/The app has ended.*The app has ended/s);
    run.interrupt();
    expect((await run.finished).code).toBe(1);
  });

  test("an app that ends before anyone has opened the page ends the command", async () => {
    const cwd = scratch({ "app.wat": saying("bye", { capabilities: ["display.write"] }) });
    const { code, output } = await onTerminal(["run", "app.wat"], { cwd }).finished;
    expect([code, output]).toEqual([0, expect.stringContaining("With --view, the viewer waits")]);
  });

  test("npm start opens Neon Run, and under CI finishes by itself", async () => {
    const { env, opened } = browserIn(scratch());
    const start = { cwd: ROOT, program: ["npm", "start"] };
    const run = onTerminal([], { ...start, env });
    await eventually(opened).toMatch(ADDRESS);
    const tab = await connect(opened());
    expect(tab.status).toMatchObject({ phase: "running", apps: [{ name: "neon_run" }] });
    run.interrupt();
    await eventually(() => tab.farewell).toBeDefined();
    const { code, output } = await onTerminal([], { ...start, env: { CI: "1" } }).finished;
    expect([code, output]).toEqual([0, expect.stringContaining("played itself")]);
  });
});
