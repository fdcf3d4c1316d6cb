import { once } from "node:events";
import { readFileSync, statSync, symlinkSync } from "node:fs";
import { createServer } from "node:net";
import { basename, join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { audit } from "../../index.ts";
import { boardWith } from "../export/support.ts";
import { akira, scratch } from "../support/cli.ts";
import { wat } from "../support/guest.ts";

import { audited, bare, call, calling, documented, main, verdicts } from "./apps.ts";

const connecting = (host, fields = {}, port = 443) =>
  wat(
    `(data (i32.const 16) "${host}") ${main(call("net_connect", "(call $net_open (i32.const 0))", 16, port), call("delay", 500_000))}`,
    { capabilities: ["network.use"], ...fields },
  );

describe("a baseline", () => {
  const since = (old, source, options) =>
    audited(source, { baseline: "old.wat", failOn: "medium", ...options }, { "old.wat": old });
  const gains = ({ baseline }) => baseline.gained.map(({ message }) => message);

  test("makes even a low-risk gain medium", async () => {
    const app = await since(calling([], []), calling(["timer_create"], ["timer"]));
    expect(verdicts(app)).toEqual(["medium baseline-gain"]);
    expect(app.passed).toBe(false);
  });

  test("notices the first use of what was declared all along", async () => {
    const app = await since(calling([], ["adc"]), calling(["adc_read"], ["adc"]));
    expect(gains(app)).toEqual(["now uses adc (reads analog inputs)"]);
  });

  test("notices a new path beside an empty one", async () => {
    const listing = (...more) =>
      wat(`(data (i32.const 16) "a\\00secret\\00") ${main(call("storage_list", 17), ...more)}`, {
        capabilities: ["storage.read"],
      });
    const app = await since(listing(), listing(call("storage_open", 18, 0)));
    expect(gains(app)).toEqual(['now names the path "secret"']);
  });

  test("notices a new host, a larger quota, autostart and a looser network policy", async () => {
    const old = connecting("a.example", {
      memory_quota: 1024,
      network_policy: { allowed_ports: [443] },
    });
    expect(
      gains(await since(old, connecting("b.example", { memory_quota: 2048, autostart: true }))),
    ).toEqual([
      'now names the host "b.example"',
      "its quota rose from 1 KiB to 2 KiB",
      "now starts at boot",
      "its network_policy now lets it reach more",
    ]);
  });

  test("passes a new version that gained nothing, although its old findings stand", async () => {
    const old = calling(["storage_write", "storage_read"], ["storage.*", "timer"]);
    const app = await since(
      old,
      calling(["storage_read", "storage_write"], ["storage.write", "storage.read"], {
        version: "2",
      }),
    );
    expect(app).toMatchObject({
      passed: true,
      risk: "high",
      baseline: { gained: [], dropped: ["timer"] },
    });
  });

  test.each([
    ["an empty list of hosts that is filled", { allowed_hosts: [] }, { allowed_hosts: ["a"] }, 1],
    ["a list of hosts that is emptied", { allowed_hosts: ["a"] }, { allowed_hosts: [] }, 0],
  ])("judges %s", async (_, was, now, count) => {
    const [old, source] = [was, now].map((network_policy) => connecting("a", { network_policy }));
    expect(gains(await since(old, source))).toHaveLength(count);
  });

  test("never says no change of a version that fails", async () => {
    const cwd = scratch({ "old.wat": calling([], []), "new.wat": wat(main("unreachable")) });
    const flags = ["--baseline", "old.wat", "--observe", "--fail-on", "low"];
    expect(await akira(["audit", "new.wat", ...flags], { cwd })).toMatchObject({
      code: 1,
      stdout: expect.stringContaining("1 new finding since old.wat"),
    });
  });

  test("excuses what a fleet's apps already had against each other", async () => {
    const app = (name) => calling([], [], { name, autostart: true });
    const folder = scratch({
      "old/a.wat": app("a"),
      "old/b.wat": app("b"),
      "new/a.wat": app("a"),
      "new/b.wat": app("b"),
    });
    const report = await audit(join(folder, "new"), {
      baseline: join(folder, "old"),
      failOn: "low",
    });
    expect([report.passed, verdicts(report.apps[0])]).toEqual([true, ["medium double-autostart"]]);
  });

  test("that is a folder is matched by name, and all of a new app is a gain", async () => {
    const app = (name) => calling(["timer_create"], ["timer"], { name });
    const folder = scratch({ "old/x.wat": app("a"), "new/a.wat": app("a"), "new/b.wat": app("b") });
    const { apps } = await audit(join(folder, "new"), { baseline: join(folder, "old") });
    expect(apps.map(verdicts)).toEqual([[], ["medium baseline-gain"]]);
  });
});

describe("a policy", () => {
  const LOGGER = calling(["storage_write"], ["storage.write"], { memory_quota: 65_536 });
  const under = (policy, source = LOGGER, options = {}) =>
    audited(
      source,
      { policy: "policy.json", ...options },
      {
        "old.wat": source,
        "policy.json": typeof policy === "string" ? policy : JSON.stringify(policy),
      },
    );

  test("allows capabilities by either dialect's names, which settles their risk", async () => {
    expect(await under({ allow: ["fs_write"], failOn: "low" })).toMatchObject({
      passed: true,
      findings: [],
    });
  });

  test("fails an app past its limits with no threshold, and in spite of a baseline", async () => {
    const app = await under({ allow: ["display"], maxQuota: 32_768 }, LOGGER, {
      baseline: "old.wat",
    });
    expect(verdicts(app)).toEqual([
      "high policy-capability",
      "medium policy-quota",
      "high risky-capability",
    ]);
    expect(app.passed).toBe(false);
  });

  test("that allows only clients passes a client with network.use, and fails a server", async () => {
    const policy = { allow: ["network_client"] };
    expect((await under(policy, calling(["net_connect"], ["network.use"]))).passed).toBe(true);
    expect((await under(policy, calling(["net_listen"], ["network.use"]))).passed).toBe(false);
  });

  test("keeps a waived finding with its reason, and points out a waiver that is idle", async () => {
    const waiver = { rule: "policy-capability", capability: "fs_write", reason: "It keeps a log." };
    const app = await under({
      allow: [],
      waivers: [
        { ...waiver, app: "guest" },
        { ...waiver, app: "other" },
      ],
    });
    expect(app.passed).toBe(true);
    expect(app.findings.at(-1)).toMatchObject({
      rule: "policy-capability",
      waived: "It keeps a log.",
    });
    expect(app.notes).toEqual([
      "The waiver of policy-capability for fs_write in other matches no finding.",
    ]);
  });

  test("may have a mark, comments and trailing commas", async () => {
    expect((await under('\ufeff{ // ours\r\n"allow": ["storage.*",], }')).passed).toBe(true);
  });

  test.each([
    ['{"alow": []}', "unknown field 'alow'", "allow"],
    ['{"allow": ["dispaly"]}', "policy.json:1:12: unknown capability 'dispaly'", "display"],
    ['{"waivers": [{"rule": "wildcard"}]}', "waivers[0] has no reason", "reason"],
    ['{"waivers": [{"rule": "wildcard", "reason": " "}]}', "reason is empty", "why"],
    ['{"waivers": [{"rule": "wildcrad", "reason": "x"}]}', "unknown rule", "wildcard"],
    ['{"maxQuota": "64K"}', "maxQuota must be integer", "bytes"],
    ['{"version": 2}', "version must be one of: 1", "format"],
    ["[]", "the policy must be object", "team"],
  ])("written as %s is refused", async (text, message, remedy) => {
    await expect(under(text)).rejects.toMatchObject({
      message: expect.stringContaining(message),
      remedy: expect.stringContaining(remedy),
    });
  });
});

describe("a fix", () => {
  const fixedProject = async (settings, names, files = {}) => {
    const folder = scratch({
      "akira.json": JSON.stringify({ name: "app", ...settings }),
      "main.wat": bare(calling(names, [])),
      ...files,
    });
    const report = await audit(folder, { fix: true });
    return { ...report, written: JSON.parse(readFileSync(join(folder, "akira.json"), "utf8")) };
  };

  test("keeps a project's spelling", async () => {
    const settings = { capabilities: ["display", "rf", "log"] };
    const { written, apps } = await fixedProject(settings, ["display_flush", "input_get_dial"]);
    expect(written).toEqual({ name: "app", capabilities: ["display", "log", "input"] });
    expect(apps).toMatchObject([{ quota: 65536, findings: [] }]);
  });

  test("keeps a default quota that a shipped name would lift", async () => {
    const { written } = await fixedProject({ capabilities: ["fs_write"] }, ["storage_delete"]);
    expect(written).toEqual({ name: "app", capabilities: ["storage.write"], memory_quota: 65536 });
    const sidecar = JSON.stringify({ name: "a", version: "1.0.0", capabilities: ["display"] });
    const source = bare(calling(["timer_create"], []));
    expect((await audited(source, { fix: true }, { "app.json": sidecar })).quota).toBe(65536);
  });

  test("says what a project's libraries and platform blocks still declare", async () => {
    const { written, apps, notes } = await fixedProject(
      { include: "kit", capabilities: ["adc"], platforms: { sim: { capabilities: "pwm" } } },
      ["timer_create", "pwm_disable"],
      { "kit/akira.json": '{"capabilities": ["hid"]}' },
    );
    expect(written.capabilities).toEqual(["timer"]);
    expect(apps[0].fixed).toMatchObject({ before: ["adc"], after: ["timer"] });
    expect(notes).toEqual([expect.stringContaining("gets hid from a library")]);
  });

  test("keeps a project's dialect where its names no longer would", async () => {
    const settings = { name: "app", capabilities: ["timer"], memory_quota: 262144 };
    const { written, apps } = await fixedProject(settings, []);
    expect(written).toEqual({ ...settings, dialect: "shipped", capabilities: [] });
    expect(apps[0].quota).toBe(262144);
  });

  test("is undone if the result would be refused", async () => {
    const lines = "name: a\nversion: 1.0.0\ndialect: neither\ncapabilities: display\n";
    const folder = scratch({ "a.wat": bare(calling(["timer_create"], [])), "a.json": lines });
    const { errors } = await audit(join(folder, "a.wat"), { fix: true });
    expect(readFileSync(join(folder, "a.json"), "utf8")).toBe(lines);
    expect(errors[0].message).toMatch(/a.json is unchanged/);
  });

  test("adds nothing to an interpreter, and says why", async () => {
    const natives = ["display_clear", "hid_type_string", "mqtt_publish", "adc_read"];
    const source = wat(
      `(table funcref (elem ${natives.map((name) => `$py_${name}`).join(" ")}))
      ${natives.map((name) => `(func $py_${name} ${call(name)})`).join(" ")}
      ${main("(call_indirect (i32.load (i32.const 0)))")}`,
      { capabilities: ["display.write", "timer"] },
    );
    const app = await audited(source, { fix: true });
    expect(app.fixed.after).toEqual(["display.write"]);
    expect((await audited(source.replace("display.write", "ble"))).missing).toHaveLength(4);
    expect(app.findings).toMatchObject([
      { rule: "interpreter", remedy: expect.stringContaining("--explore") },
    ]);
  });

  test("changes only the capabilities, and a second one changes nothing", async () => {
    const names = ["akira.display_clear", "akira.sensor_read"];
    const app = await audited(documented(names, "log,rf,display", "author: Us"), { fix: true });
    expect(readFileSync(app.file, "utf8")).toBe(
      documented(names, "log,display,sensor", "author: Us"),
    );
    expect(app).toMatchObject({ findings: [], fixed: { before: ["log", "rf", "display"] } });
    const { mtimeMs } = statSync(app.file);
    expect((await audit(app.file, { fix: true })).apps[0].fixed).toBeUndefined();
    expect(statSync(app.file).mtimeMs).toBe(mtimeMs);
  });

  test("narrows a wildcard in a sidecar", async () => {
    const sidecar = (names) => `{\n  "name": "a",\n  "capabilities": [${names}],\n  "ours": 1\n}\n`;
    const app = await audited(
      bare(calling(["gpio_read"], [])),
      { fix: true },
      { "app.json": sidecar('"*"') },
    );
    expect(readFileSync(app.manifestFile, "utf8")).toBe(sidecar('"gpio.read"'));
  });

  test("of one manifest for several apps is refused", async () => {
    const folder = scratch({ "a.wat": calling([], []), "b.wat": calling([], []), "m.json": "{}" });
    await expect(audit(folder, { fix: true, manifest: join(folder, "m.json") })).rejects.toThrow(
      "several apps",
    );
  });

  test("gives an app with no manifest a sidecar", async () => {
    const app = await audited(bare(calling(["adc_read"], [])), { fix: true });
    expect(app).toMatchObject({ source: "sidecar", declared: ["adc"], findings: [] });
  });
});

describe("an observed run", () => {
  test("adds what was called and what was denied, in an app that never ends", async () => {
    const loop = `(loop ${call("sensor_read")} ${call("delay", 20_000_000)} (br 0))`;
    const app = await audited(wat(main(loop)), { observe: true });
    expect(app.observed).toMatchObject({
      timeMs: 30_000,
      calls: { sensor_read: 2, delay: 2 },
      denied: { sensor_read: 2 },
    });
    expect(verdicts(app)).toContain("medium denied-call");
  });

  describe("of a scenario", () => {
    const onPress = `(loop (if (call $input_get_buttons) (then ${call("adc_read")})) ${call("delay", 60_000)} (br 0))`;
    async function played(steps, options = {}) {
      const folder = scratch({
        "a.wat": wat(main(onPress), { capabilities: ["input.read"] }),
        "b.wat": calling([], [], { name: "other" }),
        "press.akira.yaml": `app: a.wat\nsteps: ${JSON.stringify(steps)}`,
      });
      return audit(folder, { observe: join(folder, "press.akira.yaml"), ...options });
    }

    test("sees what only a button sets off, and names the apps that it did not run", async () => {
      const { apps, notes } = await played([{ press: "A" }]);
      expect(Object.keys(apps[0].observed.denied)).toEqual(["adc_read"]);
      expect(notes).toEqual([expect.stringContaining("does not run other")]);
    });

    test("is of the rewritten app after a fix", async () => {
      const [{ observed }] = (await played([{ press: "A" }], { fix: true })).apps;
      expect(observed.calls.adc_read).toBeGreaterThan(0);
      expect(observed.denied).toEqual({});
    });

    test("that fails says so", async () => {
      const { apps } = await played([{ "expect-log": "never" }]);
      expect(apps[0].findings.at(-1).message).toContain("its scenario stopped early: expected");
    });
  });

  test.each([{ observe: true }, { explore: 3 }])(
    "under %j imports no provider",
    async (options) => {
      const cwd = scratch({
        "app.wat": wat(main(call("delay", 1))),
        ...boardWith('throw new Error("imported");'),
      });
      const board = `esp32:${join(cwd, "board")}`;
      const { apps, errors } = await audit(join(cwd, "app.wat"), { ...options, board });
      expect([errors, apps[0].observed.calls]).toEqual([[], { delay: 1 }]);
    },
  );

  test("of the search adds the code that only an input reaches", async () => {
    const onPress = `(loop (if (call $input_get_buttons) (then ${call("adc_read")})) ${call("delay", 60_000)} (br 0))`;
    const source = wat(main(onPress), { capabilities: ["input.read", "adc"] });
    const { observed: alone } = await audited(source, { observe: true });
    const { observed: searched } = await audited(source, { explore: 20 });
    expect([alone.calls.adc_read, searched.runs]).toEqual([undefined, 20]);
    expect(searched.calls.adc_read).toBeGreaterThan(0);
    expect(searched.reached).toBeGreaterThan(alone.reached);
  });

  test("opens no socket, even to loopback", async () => {
    let connections = 0;
    const server = createServer((socket) => {
      connections++;
      socket.destroy();
    }).listen(0, "127.0.0.1");
    onTestFinished(() => void server.close());
    await once(server, "listening");
    const app = await audited(connecting("127.0.0.1", {}, server.address().port), {
      observe: true,
    });
    expect([app.observed.calls.net_connect, connections]).toEqual([1, 0]);
  });

  test.each([
    ["traps", "(unreachable)"],
    ["hangs", "(loop (br 0))"],
  ])("that %s keeps the calls before it", async (_, ending) => {
    const app = await audited(wat(main(call("delay", 1), ending)), { observe: true });
    expect(app.observed.calls).toEqual({ delay: 1 });
    expect(verdicts(app)).toEqual(["low run-failed"]);
  });
});

describe("a folder", () => {
  test("is one report, with name clashes, double autostarts and its bad files", async () => {
    const folder = scratch({
      "a.wat": calling([], [], { name: "clock", autostart: true }),
      "bad.wasm": "\0asm",
      "deep/B.WAT": calling([], [], { name: "clock" }),
      "deep/c.wat": calling([], [], { name: "menu", autostart: true }),
      "node_modules/x.wasm": "",
      "notes.txt": "",
    });
    symlinkSync(folder, join(folder, "deep/circle"), "junction");
    const progress = [];
    const report = await audit([folder, join(folder, "a.wat")], {
      onProgress: (...step) => progress.push(step.join("/")),
    });
    expect(report.apps.map(verdicts)).toEqual([
      ["medium name-clash", "medium double-autostart"],
      ["medium name-clash"],
      ["medium double-autostart"],
    ]);
    expect(report.errors.map(({ file }) => basename(file))).toEqual(["bad.wasm"]);
    expect(progress).toEqual(["1/4", "2/4", "3/4", "4/4"]);
    expect([report.passed, (await audit(folder, { failOn: "high" })).passed]).toEqual([
      true,
      false,
    ]);
  });

  test("with no app in it is refused", async () => {
    await expect(audit(scratch({ "notes.txt": "" }))).rejects.toThrow("There is no app in");
  });
});
