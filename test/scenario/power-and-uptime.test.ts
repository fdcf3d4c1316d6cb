import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { explore, runScenario } from "../../index.ts";
import { akira, scratch } from "../support/cli.ts";
import { wat } from "../support/guest.ts";
import { puppet } from "../support/puppet.ts";
import { recorded } from "./recordings.ts";
import { ALL, fails, passes, play } from "./support.ts";

const [DATA, INDEX] = ["(i32.const 16)", "(i32.const 32)"];

/** `$load` and `$save` keep one number in a file. `each` is done every `micros`. */
function keeper({ boot = "", each = "", micros = 1_000_000 }) {
  return wat(
    `(data (i32.const 16) "data\\00") (data (i32.const 32) "index\\00") (data (i32.const 48) "n=%d\\n\\00")
    (func $show (param $value i32)
      (i32.store (i32.const 8) (local.get $value)) (drop (call $printf (i32.const 48) (i32.const 8))))
    (func $load (param $path i32) (result i32) (local $fd i32)
      (i32.store (i32.const 0) (i32.const 0))
      (local.set $fd (call $storage_open (local.get $path) (i32.const 0)))
      (drop (call $storage_read (local.get $fd) (i32.const 0) (i32.const 4)))
      (call $storage_close (local.get $fd))
      (i32.load (i32.const 0)))
    (func $put (param $fd i32) (param $value i32) (result i32)
      (i32.store (i32.const 0) (local.get $value))
      (i32.eq (call $storage_write (local.get $fd) (i32.const 0) (i32.const 4)) (i32.const 4)))
    (func $save (param $path i32) (param $value i32) (result i32) (local $fd i32)
      (call $put (local.tee $fd (call $storage_open (local.get $path) (i32.const 1))) (local.get $value))
      (call $storage_close (local.get $fd)))
    (func (export "main") (result i32) (local $n i32) (local $fd i32)
      (call $show (local.tee $n (call $load ${DATA})))
      ${boot}
      (loop $ever ${each} (drop (call $delay (i32.const ${micros}))) (br $ever))
      (i32.const 0))`,
    ALL,
  );
}

const NEXT = "(local.tee $n (i32.add (local.get $n) (i32.const 1)))";
const SAVE_ONE = `(drop (call $save ${DATA} ${NEXT}))`;
const SAVE_BOTH = `(if (call $save ${DATA} ${NEXT}) (then (drop (call $save ${INDEX} (local.get $n)))))`;
const unlessAlike = (action) =>
  `(if (i32.ne (local.get $n) (call $load ${INDEX})) (then ${action}))`;

const SAFE = keeper({ each: SAVE_ONE });
const NEVER_CLOSES = keeper({
  boot: `(local.set $fd (call $storage_open ${DATA} (i32.const 2)))`,
  each: `(drop (call $put (local.get $fd) ${NEXT}))`,
});

describe("in a scenario", () => {
  test("power-cut loses what is not closed, and reboot keeps it", async () => {
    const after = (step) => ["expect-log: n=0", "wait: 2500ms", step];
    await passes(NEVER_CLOSES, [...after("power-cut"), "expect-log: n=0"]);
    await passes(NEVER_CLOSES, [...after("reboot"), "expect-log: n=1"]);
  });

  test("an armed cut counts from its own step", async () => {
    const cutAfter = (count) => [
      "expect-log: n=0",
      "wait: 2500ms",
      `fault: { power-cut: ${count} }`,
    ];
    await passes(SAFE, [...cutAfter(1), "expect-log: n=3"]);
    await passes(SAFE, [...cutAfter(2), "expect-log: n=4"]);
  });

  test.each(["fault: { power-cut: 50 }", "change: { arm-power-cut: { after: 50 } }"])(
    "%s fails at its own line if the cut never comes",
    async (step) => {
      expect(await fails(SAFE, ["wait: 0s", step, "expect-log: n=0", "wait: 1s"])).toMatchObject({
        line: 4,
        seen: "only 2 of its 50 changes to files or settings",
      });
    },
  );

  test("a second cut cannot hide one that never came, but 0 calls it off", async () => {
    const armed = ["fault: { power-cut: 50 }", "expect-log: n=0"];
    expect((await fails(SAFE, [...armed, "fault: { power-cut: 1 }"])).seen).toContain(
      "already armed",
    );
    await passes(SAFE, [...armed, "fault: { power-cut: 0 }"]);
  });

  test("cuts are recorded and replayed, and one that never came is a warning there", async () => {
    const { text, replay } = await recorded(SAFE, async (device) => {
      await device.advance("1500ms");
      await device.cutPower();
      await device.power.cutAfter(3);
      await device.advance("3s");
      await device.power.cutAfter(99);
    });
    expect(parse(text()).steps.filter((step) => !step.recorded)).toMatchObject([
      { "power-cut": true, at: "1.5s" },
      { fault: { "power-cut": 3 } },
      { fault: { "power-cut": 99 } },
      { wait: "0s" },
    ]);
    expect(await replay()).toMatchObject({
      passed: true,
      warnings: [{ code: "power-cut-missed" }],
    });
  });
});

/** Logs once a second by `now`, whenever `isDue` of `$now` and `$last`. */
function ticker(now, isDue) {
  return wat(
    `(data (i32.const 16) "t=%d\\n\\00")
    (func (export "main") (local $now i32) (local $last i32)
      (local.set $last ${now})
      (loop $ever
        (local.set $now ${now})
        (if ${isDue} (then
          (i32.store (i32.const 0) (local.tee $last (local.get $now)))
          (drop (call $printf (i32.const 16) (i32.const 0)))))
        (drop (call $delay (i32.const 500000)))
        (br $ever)))`,
    ALL,
  );
}

const UPTIME = "(call $rtc_get_uptime_ms)";
const MILLIS = "(i32.wrap_i64 (i64.div_u (call $clock) (i64.const 1000000)))";
const MICROS = "(i32.wrap_i64 (i64.div_u (call $clock) (i64.const 1000)))";
const SINCE = "(i32.sub (local.get $now) (local.get $last))";
const since = (period) => `(i32.ge_s ${SINCE} (i32.const ${period}))`;
const masked = (period) =>
  `(i32.ge_s (i32.and ${SINCE} (i32.const 0x7fffffff)) (i32.const ${period}))`;
const later = (sign, period) =>
  `(i32.and (i32.gt_${sign} (local.get $now) (local.get $last)) ${since(period)})`;

describe("an uptime", () => {
  test("is where every counter starts, until a reboot", async () => {
    const app = await puppet(["*"], { uptime: "4294968s" });
    const out = app.buffer(12);
    await app.call("clock_gettime", 0, out);
    expect(Number((await app.read(out, 8)).readBigInt64LE())).toBe(4_294_968);
    expect((await app.call("rtc_get_uptime_ms")) - 704).toBeLessThan(5);
    expect(Math.floor((await app.call("akira.time_ms")) / 1000)).toBe(4_294_968);
    expect(app.device.timeMs).toBeLessThan(10);
    await app.device.reboot();
    expect(await app.call("akira.time_ms")).toBeLessThan(5);
  });

  test("is a key of a scenario, and needs a unit", async () => {
    const source = ticker(UPTIME, masked(1000));
    const head = (uptime) => ({ head: `app: app.wat\nuptime: ${uptime}` });
    await passes(source, ["expect-log: t=2147483000", "expect-log: t=352"], head("2147482s"));
    await expect(play(source, ["wait: 1s"], head("5"))).rejects.toThrow("has no unit");
  });

  test("is a flag of run, which a recording keeps, and of the shell", async () => {
    const cwd = scratch({ "app.wat": ticker(UPTIME, masked(1000)) });
    const flags = ["--fast", "--uptime", "2147482s"];
    const run = await akira(["run", "app.wat", ...flags, "--for", "2s", "--record", "r.yaml"], {
      cwd,
    });
    expect(run.stdout).toBe("t=2147483000\nt=352\n");
    expect((await runScenario(join(cwd, "r.yaml"))).passed).toBe(true);
    const shell = await akira(["shell", ...flags], { cwd, input: "kernel uptime\n" });
    expect(shell.stdout).toContain("Uptime: 2147482000 ms");
  });
});

describe("explore", () => {
  /** Returns the find, once its scenario has failed on the app and passed on the mended one. */
  async function found(source, mended, runs = 1) {
    const folder = scratch({ "app.wat": source });
    const [finding] = (await explore(join(folder, "app.wat"), { runs })).findings;
    const text = finding.scenario(folder);
    writeFileSync(join(folder, "t.yaml"), text);
    expect((await runScenario(join(folder, "t.yaml"))).passed).toBe(false);
    writeFileSync(join(folder, "app.wat"), mended);
    expect((await runScenario(join(folder, "t.yaml"))).failure).toBeUndefined();
    const { steps, uptime } = parse(text);
    return { ...finding, text, uptime, moves: steps.filter((step) => !step.wait) };
  }

  const search = (source, runs) =>
    explore(join(scratch({ "app.wat": source }), "app.wat"), { runs });

  test.each([
    ["trap", "unreachable"],
    ["failure", "(return (i32.const 3))"],
  ])("finds a %s after a cut between two files", async (kind, action) => {
    const broken = keeper({ boot: unlessAlike(action), each: SAVE_BOTH });
    expect(await found(broken, keeper({ each: SAVE_BOTH }))).toMatchObject({
      kind,
      summary: expect.stringContaining("after a power cut"),
      text: expect.stringContaining('after "close data", and before "create index"'),
      moves: expect.arrayContaining([{ fault: { "power-cut": 3 } }]),
    });
  });

  test("finds a point that only a button leads to, and shrinks the way there", async () => {
    const each = `(if (i32.eq (call $input_get_buttons) (i32.const 64)) (then ${SAVE_BOTH}))`;
    const [broken, mended] = [unlessAlike("unreachable"), ""].map((boot) =>
      keeper({ boot, each, micros: 50_000 }),
    );
    expect((await found(broken, mended, 100)).moves).toEqual([
      { fault: { "power-cut": 3 } },
      expect.toSatisfy((step) => "press" in step || "hold" in step),
    ]);
  });

  test("finds a point that comes only after hundreds of others", async () => {
    const each = `${SAVE_ONE} (if (i32.eqz (i32.rem_u (local.get $n) (i32.const 200)))
      (then (drop (call $save ${INDEX} (local.get $n)))))`;
    const boot = `(if (i32.ge_u (i32.sub (local.get $n) (call $load ${INDEX})) (i32.const 200)) (then unreachable))`;
    expect((await found(keeper({ boot, each }), keeper({ each }))).moves).toEqual([
      { fault: { "power-cut": 401 } },
    ]);
  });

  test("finds a point that comes only after an hour", async () => {
    const each = `(drop (call $delay (i32.const 3600000000))) ${SAVE_BOTH}`;
    const [broken, mended] = [unlessAlike("unreachable"), ""].map((boot) => keeper({ boot, each }));
    expect((await found(broken, mended)).moves).toEqual([{ fault: { "power-cut": 3 } }]);
  });

  test("finds a log that is never closed", async () => {
    expect(await found(NEVER_CLOSES, SAFE)).toMatchObject({ kind: "loss" });
  });

  test("does not blame an app that closes what it writes, and says what it tried", async () => {
    const { findings, powerCuts } = await search(SAFE, 5);
    expect(findings).toEqual([]);
    expect(powerCuts).toEqual({ tried: expect.toSatisfy((count) => count > 64), skipped: 0 });
  });

  test.each([
    ["2^31 ms", "2147482s", UPTIME, since(1000), masked(1000)],
    ["2^32 ms", "4294966s", MILLIS, later("u", 1000), since(1000)],
    ["2^31 µs", "2146s", MICROS, later("s", 1e6), since(1e6)],
    ["2^32 µs", "4293s", MICROS, later("u", 1e6), since(1e6)],
    ["2^31 s", undefined, "(call $rtc_get_unix_time)", later("s", 1), since(1)],
  ])("finds work that stops at %s", async (wrap, uptime, now, broken, mended) => {
    const finding = await found(ticker(now, broken), ticker(now, mended));
    expect(finding).toMatchObject({
      kind: "hang",
      summary: expect.stringContaining("no longer calls printf"),
    });
    expect(finding).toMatchObject({ uptime, summary: expect.stringContaining(wrap) });
  });

  test.each([
    ["masks the difference", UPTIME, masked(1000)],
    [
      "rests for half of each hour",
      MILLIS,
      `(i32.and ${since(1000)} (i64.lt_u (i64.rem_u (call $clock) (i64.const 3600000000000)) (i64.const 1800000000000)))`,
    ],
  ])("does not blame an app that %s", async (_, now, isDue) => {
    expect(await search(ticker(now, isDue), 1)).toMatchObject({
      findings: [],
      wraps: { tried: 4, skipped: 0 },
    });
  });

  test("says what the budget left untried", async () => {
    const cwd = scratch({ "app.wat": SAFE });
    const { stdout } = await akira(["explore", "app.wat", "--budget", "0s"], { cwd });
    expect(stdout).toMatch(/Tried 0 power cuts, and left \d+ untried/);
  });

  test("says so if the app never gave it a point to cut at", async () => {
    const cwd = scratch({ "app.wat": keeper({}) });
    const { stdout } = await akira(["explore", "app.wat", "--runs", "1"], { cwd });
    expect(stdout).toContain("Tried no power cut");
  });
});
