import { describe, expect, test } from "vitest";
import { explore } from "../../../index.ts";
import { recorded as recording } from "../../scenario/recordings.ts";
import { call, forever, play, app as source, value } from "../../scenario/support.ts";
import { scratch } from "../../support/cli.ts";
import { launched } from "../../support/guest.ts";
import { hex, recorded, sized } from "../../support/parts.ts";
import { puppet, puppetApp, puppetOn } from "../../support/puppet.ts";
import { bytesOf } from "../../tflite/write-model.ts";

const [ON_OFF, LEVEL] = [6, 8];
const LAMP = "02:00:00:00:00:00:00:2a";
const ADDRESS = hex(LAMP.replaceAll(":", ""));
const OUT = 100_000;

const lamp = {
  eui64: LAMP,
  passcode: "20202021",
  attributes: [{ attribute: 0, data: "off" }],
  replies: [{ when: "toggle", attribute: 0, data: "on", after: "50ms" }],
};

function speaking(app) {
  const warnings = recorded(app.device, "warning");
  const text = (count) => app.read(OUT + 32, count);
  return {
    ...app,
    send: (input) => app.device.send("matter", input),
    warned: () =>
      warnings
        .splice(0)
        .map(({ code, message }) => `${code}: ${message}`)
        .join("\n"),
    add: (...clusters) =>
      app.call("matter_endpoint_add", 0x101, bytesOf("int32", clusters), clusters.length),
    report: (endpoint, cluster, data) =>
      app.call("matter_report_attr", endpoint, cluster, 0, ...sized(data)),
    async poll(timeout = 0, room = 256) {
      const count = await app.call("matter_poll", OUT, OUT + 8, OUT + 32, room, timeout);
      const head = await app.read(OUT, 12);
      return count < 0
        ? count
        : `${head.toString("hex", 0, 8)} ${head.readInt32LE(8)} ${await text(count)}`;
    },
    async command(timeout = 0) {
      const count = await app.call(
        "matter_cmd_poll",
        OUT,
        OUT + 4,
        OUT + 8,
        OUT + 32,
        256,
        timeout,
      );
      const head = await app.read(OUT, 12);
      return count < 0
        ? count
        : `${[0, 4, 8].map((at) => head.readUInt32LE(at))} ${await text(count)}`;
    },
  };
}

const board = async () => speaking(await puppet(["matter"]));

describe("as a controller", () => {
  test("an app commissions a device, reads it, commands it and hears it change", async () => {
    const app = await board();
    const sent = recorded(app.device, "matter-send");
    await app.send({ devices: [lamp] });
    expect(await app.call("matter_commission", "20202021", OUT)).toBe(0);
    expect(await app.read(OUT, 8)).toEqual(ADDRESS);
    await app.send({ report: { eui64: LAMP, attribute: 7, data: "not followed" } });
    expect(await app.call("matter_subscribe", ADDRESS, 0)).toBe(0);
    expect([await app.poll(), await app.poll()]).toEqual(["020000000000002a 0 off", -2]);
    for (const text of ["other", "toggle"])
      expect(await app.call("matter_send", ADDRESS, ...sized(text))).toBe(0);
    expect([await app.poll(10), await app.poll(-1)]).toEqual([-2, "020000000000002a 0 on"]);
    expect(await app.poll(100)).toBe(-2);
    await app.call("matter_subscribe", ADDRESS, 7);
    expect(await app.poll(0, 3)).toBe("020000000000002a 7 not");
    expect(sent).toMatchObject([{ eui64: LAMP, text: "other" }, { text: "toggle" }]);
    expect(app.warned()).toBe("");
  });

  test("a stranger is refused, and a member that is out of range times out", async () => {
    const app = await board();
    await app.send({ devices: [lamp] });
    for (const passcode of ["", "1234"])
      expect(await app.call("matter_commission", passcode, OUT)).toBe(-5);
    expect(await app.call("matter_send", ADDRESS, ...sized("x"))).toBe(-5);
    expect(app.warned()).toMatch(/no Matter device with that passcode.*\n.*2a is not commissioned/);
    await app.send({ devices: [{ ...lamp, commissioned: true }] });
    expect(await app.call("matter_commission", "20202021", OUT)).toBe(-5);
    await app.send({ devices: [] });
    await app.begin("matter_subscribe", ADDRESS, 0);
    await app.device.advance(2990);
    expect([await app.busy(), await app.finish()]).toEqual([true, -2]);
    await expect(app.send({ devices: [lamp, lamp] })).rejects.toThrow(`cannot be '${LAMP}'`);
  });
});

describe("as an accessory", () => {
  test("an app is adopted only while its window is open, and is then commanded", async () => {
    const app = await board();
    const on = { command: { cluster: ON_OFF, command: 1 } };
    expect(await app.add(ON_OFF, LEVEL)).toBe(1);
    expect(await app.call("matter_open_pairing", 2)).toBe(0);
    await app.device.advance("2s");
    await app.send({ pair: true, ...on });
    expect(app.warned()).toMatch(/window is not open\n.*has not adopted/);
    expect(await app.command()).toBe(-2);
    await app.call("matter_open_pairing", 0);
    await app.device.advance("299s");
    await app.send({ pair: true, ...on });
    await app.send({ command: { endpoint: 1, cluster: LEVEL, command: 4, data: "A" } });
    await app.send({ command: { endpoint: 2, cluster: LEVEL, command: 4 } });
    expect([await app.command(), await app.command(), await app.command()]).toEqual([
      "1,6,1 ",
      "1,8,4 A",
      -2,
    ]);
    expect(app.warned()).toContain("finds no endpoint 2 with the cluster 8");
    expect([
      await app.report(1, LEVEL, "B"),
      await app.report(1, 9, "B"),
      await app.report(2, LEVEL, "B"),
    ]).toEqual([0, -5, -5]);
    expect(await app.device.inspect("matter")).toMatchObject({
      paired: true,
      pairable: false,
      endpoints: [
        {
          endpoint: 1,
          deviceType: 0x101,
          attributes: [{ cluster: LEVEL, attribute: 0, text: "B" }],
        },
      ],
    });
  });

  test("the pairing codes are cut to fit", async () => {
    const app = await board();
    await app.write(OUT, Buffer.alloc(64, 0x21));
    expect(await app.call("matter_get_pairing", OUT, 4, OUT + 8, 16)).toBe(0);
    expect((await app.read(OUT, 23)).toString()).toBe("MT:\0!!!!3497-011-2332\0!");
  });

  test("an endpoint is its app's until that ends, and stays until a reboot", async () => {
    const device = await launched(["a", "b"].map((name) => puppetApp(["matter"], { name })));
    const [a, b] = ["a", "b"].map((name) => speaking(puppetOn(device, name)));
    for (let endpoint = 1; endpoint <= 8; endpoint++) expect(await a.add(ON_OFF)).toBe(endpoint);
    expect([await a.add(ON_OFF), await b.add(ON_OFF), await b.report(1, ON_OFF, "x")]).toEqual([
      -3, 9, -4,
    ]);
    await a.send({ paired: true, command: { cluster: ON_OFF, command: 0 } });
    await device.apps.stop("a");
    expect([await b.report(1, ON_OFF, "x"), (await device.inspect("matter")).waiting]).toEqual([
      0, 1,
    ]);
    await device.apps.stop("b");
    expect((await device.inspect("matter")).waiting).toBe(0);
    await device.reboot();
    expect([await a.add(ON_OFF), (await device.inspect("matter")).paired]).toEqual([1, true]);
  });
});

test("one queue holds four messages of 64 bytes, and either poll takes either kind", async () => {
  const app = await board();
  await app.add(ON_OFF);
  await app.send({ paired: true, devices: [{ ...lamp, commissioned: true }] });
  await app.call("matter_subscribe", ADDRESS, 0);
  for (const data of ["a", "b".repeat(65), "c", "lost"])
    await app.send({ command: { cluster: ON_OFF, command: 2, data } });
  expect(app.warned()).toMatch(/^data-cut: .*\ndata-dropped: .*4 messages were waiting/);
  expect([await app.command(-1), await app.poll()]).toEqual([-2, "0000000000000000 0 a"]);
  expect(app.warned()).toMatch(/command took a report.*\n.*report took a command/);
  expect([await app.command(), await app.command(), await app.command()]).toEqual([
    `1,6,2 ${"b".repeat(64)}`,
    "1,6,2 c",
    -2,
  ]);
});

test("arguments are checked before the co-processor is asked", async () => {
  const app = await board();
  await app.send({ coprocessor: "absent" });
  for (const [name, good, ...bad] of [
    ["commission", ["1".repeat(15), OUT], ["1".repeat(16), OUT]],
    ["send", [OUT, OUT, 248], [OUT, OUT, 249], [OUT, OUT, 0]],
    ["subscribe", [OUT, 65_535], [OUT, 65_536], [OUT, -1]],
    ["poll", [OUT, OUT, OUT, 1, -1], [OUT, OUT, OUT, 0, -1]],
    ["endpoint_add", [65_535, OUT, 8], [65_536, OUT, 1], [0, OUT, 0], [0, OUT, 9]],
    [
      "report_attr",
      [255, 0, 0, OUT, 255],
      [256, 0, 0, OUT, 1],
      [1, 0, 0, OUT, 256],
      [1, 0, 0, OUT, 0],
    ],
    ["cmd_poll", [OUT, OUT, OUT, OUT, 1, -1], [OUT, OUT, OUT, OUT, 0, -1]],
    ["open_pairing", [65_535], [65_536], [-1]],
    ["get_pairing", [OUT, 1, OUT, 1], [OUT, 0, OUT, 1], [OUT, 1, OUT, 0]],
  ]) {
    expect(await app.call(`matter_${name}`, ...good), name).toBe(-1);
    for (const args of bad) expect(await app.call(`matter_${name}`, ...args), name).toBe(-3);
  }
  await app.send({ coprocessor: "silent" });
  expect(await app.add(ON_OFF)).toBe(-2);
  await app.send({ coprocessor: "failing" });
  expect(await app.add(ON_OFF)).toBe(-5);
  await app.send({ coprocessor: "ready" });
  await app.add(ON_OFF);
  expect([
    await app.report(1, ON_OFF, "x".repeat(246)),
    await app.report(1, ON_OFF, "x".repeat(247)),
  ]).toEqual([0, -5]);
  const { linear } = app.device.reportNow().apps[0].memory;
  await expect(app.call("matter_endpoint_add", 0, linear - 4, 2)).rejects.toThrow("out of bounds");
});

describe("a light that reports each command's number, and traps on Toggle", () => {
  const light = source(`(i32.store (i32.const 64) (i32.const ${ON_OFF}))
    ${call("matter_endpoint_add", 0x100, 64, 1)} ${call("matter_open_pairing", 60)}
    ${forever(`(if (i32.ge_s ${value("matter_cmd_poll", 80, 84, 88, 96, 16, -1)} (i32.const 0)) (then
      (if (i32.eq (i32.load (i32.const 88)) (i32.const 2)) (then unreachable))
      ${call("matter_report_attr", 1, ON_OFF, 0, 88, 1)}))`)}`);

  test("passes a scenario", async () => {
    const result = await play(light, [
      "matter: { pair: true }",
      "expect-event: { type: matter, action: pairing, seconds: 60 }",
      "matter: { command: { cluster: 6, command: 1 } }",
      'expect-matter-report: { endpoint: 1, cluster: 6, attribute: 0, hex: "01" }',
    ]);
    expect(result).toMatchObject({ passed: true, warnings: [] });
  });

  test("has a recording that notices another report", async () => {
    const { replay } = await recording(light, async (device) => {
      await device.advance(10);
      await device.send("matter", { pair: true, command: { cluster: ON_OFF, command: 1 } });
      await device.advance(10);
    });
    expect(await replay()).toMatchObject({ passed: true });
    const other = light.replace("(i32.const 88) (i32.const 1)", "(i32.const 84) (i32.const 1)");
    expect(await replay(other)).toMatchObject({ passed: false });
  });

  test("is found out by explore", async () => {
    const { findings } = await explore(`${scratch({ "app.wat": light })}/app.wat`, { runs: 200 });
    expect(findings).toMatchObject([{ kind: "trap" }]);
  });
});
