import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { MAX_LOG_BYTES } from "../../runtime/changes.ts";
import { Playback } from "../../viewer/playback.ts";
import { obstacleOn } from "../../viewer/rewind/obstacle.ts";
import { Pictures } from "../../viewer/rewind/pictures.ts";
import { Trail } from "../../viewer/rewind/trail.ts";
import { boardWith } from "../export/support.ts";
import { hasSocat, port, zephyrBoard } from "../serial/support.ts";
import { akira, startAkira } from "../support/cli.ts";
import { fuzz } from "../support/fuzz.ts";
import { guest, launched, wat } from "../support/guest.ts";
import { freePort } from "../support/mosquitto.ts";
import { button, COUNTER, FRAME_MICROS, goTo, pause, runsPast } from "./rewind-apps.ts";
import { ADDRESS, connect, eventually, MASK, serve } from "./support.ts";

/** A chip that answers differently on each board that is launched. */
const FICKLE = `export default () => {
  const count = (globalThis.boards = (globalThis.boards ?? 0) + 1);
  return { i2c: { light: { read: () => Uint8Array.of(count), write() {} } } };
};`;

const shows = (tab, pixel) => eventually(() => tab.frame.pixel).toBe(pixel);

describe("rewind", () => {
  test("any seeks, however hasty, end at the last one's moment, and the run is kept", async () => {
    const tab = await connect((await serve(COUNTER, ["--fast"])).url);
    await runsPast(tab, 30e6);
    const end = await pause(tab);
    const bursts = fc.sample(
      fc.array(fc.tuple(fc.nat(1500), fc.nat(90)), { minLength: 1, maxLength: 4 }),
      { seed: 7, numRuns: 6 },
    );
    for (const burst of bursts) {
      for (const [frame, millis] of burst) {
        tab.send({ type: "seek", micros: frame % 5 === 0 ? end : frame * FRAME_MICROS });
        await new Promise((resolve) => setTimeout(resolve, millis));
      }
      const frame = 1500 - burst[0][0];
      await goTo(tab, frame * FRAME_MICROS + 1);
      await shows(tab, frame);
      expect(tab.status.frames).toBe(frame + 1);
    }
    await goTo(tab, end, { type: "seek", micros: end + 1 });
    expect(tab.status.timeline).toMatchObject({ end, isSeeking: false });
  });

  test("a stored frame and the progress are sent before the replay is done", async () => {
    const tab = await connect((await serve(COUNTER, ["--fast"])).url);
    await runsPast(tab, 160e6);
    await pause(tab);
    const previews = [];
    tab.socket.on("message", () => tab.status.micros > 160e6 && previews.push(tab.frame.pixel));
    await goTo(tab, 150e6);
    expect(tab.seeking.timeline).toMatchObject({ at: 150e6, replayed: expect.any(Number) });
    expect(previews.some((pixel) => pixel > 6000 && pixel <= 7500)).toBe(true);
  });

  test("a press in the past drops the future, lets go of what was held, and is in --record", async () => {
    const run = await serve(COUNTER, ["--record", "run.akira.yaml"]);
    const tab = await connect(run.url);
    tab.send(button("A", true));
    await run.printed(/buttons/);
    tab.send({ type: "speed", speed: 10 });
    await runsPast(tab, tab.status.micros + 3e6);
    const end = await pause(tab);
    await goTo(tab, end - 50_000);
    expect(tab.status.costliest[0].name).toBe("display_flush");
    tab.send(button("A", false));
    await goTo(tab, end, { type: "seek", micros: end });

    await goTo(tab, end - 50_000);
    tab.send(button("B", true));
    await eventually(() => tab.status.timeline.end).toBe(end - 50_000);
    expect(tab.status.phase).toBe("paused");
    tab.send({ type: "resume" });
    await run.printed(new RegExp(`buttons ${MASK.B}\n`));
    // The new run can be rewound in its turn, across the join.
    await runsPast(tab, end + 100_000);
    await goTo(tab, end + 50_000);
    run.child.kill("SIGINT");
    await run.finished;
    expect(
      readFileSync(join(run.cwd, "run.akira.yaml"), "utf8").match(/(hold|release): \w/g),
    ).toEqual(["hold: A", "release: A", "hold: B"]);
    expect(await akira(["test"], { cwd: run.cwd })).toMatchObject({ code: 0 });
  });

  test.each([
    [
      "screen",
      "(drop (call $display_clear (i32.load (i32.const 0)))) (drop (call $display_flush))",
    ],
    ["log", "(drop (call $printf (i32.const 16) (i32.const 0)))"],
  ])("a replay whose %s differs is not shown, and the page is told", async (what, output) => {
    const app = wat(
      `(data (i32.const 16) "%d\\n\\00")
      (func (export "main")
        (drop (call $i2c_read_reg (i32.const 0) (i32.const 0x23) (i32.const 0) (i32.const 0) (i32.const 1)))
        ${output}
        (loop $ever (drop (call $delay (i32.const 10000))) (br $ever)))`,
      { capabilities: ["i2c", "display.write"] },
    );
    const board = boardWith(FICKLE, { display: { width: 32, height: 32 } });
    const tab = await connect((await serve(app, ["--board", "esp32:./board"], board)).url);
    await runsPast(tab, 100_000);
    const moments = [];
    tab.socket.on("message", () => moments.push(tab.status.micros));
    tab.send({ type: "seek", micros: 50_000 });
    await eventually(() => tab.status.timeline.obstacle).toMatch(`by 0.050s, in its ${what}`);
    expect(tab.refusal.message).toContain("A replay differed from the run");
    expect(Math.min(...moments)).toBeGreaterThan(100_000);
    tab.send({ type: "resume" });
    await runsPast(tab, tab.status.micros);
  });
});

describe("where rewind is impossible", () => {
  test("the shell says so, and refuses a seek", async () => {
    const shell = startAkira(["shell", "--view"]);
    const tab = await connect((await shell.printed(ADDRESS))[0]);
    expect(tab.status.timeline.obstacle).toMatch(/^No rewind: the shell/);
    tab.send({ type: "seek", micros: 0 });
    await eventually(() => tab.refusal?.message).toBe(tab.status.timeline.obstacle);
  });

  test("once an app has opened a socket", async () => {
    const body = '(func (export "main") (drop (call $net_open (i32.const 0))))';
    const device = await launched(guest(body, { capabilities: ["network.*"] }));
    expect(obstacleOn(device)).toBeUndefined();
    await device.run();
    expect(obstacleOn(device)).toContain("sockets");
  });

  test("with a real broker", async () => {
    const device = await launched(guest(""), { mqtt: `mqtt://127.0.0.1:${await freePort()}` });
    expect(obstacleOn(device)).toContain("a real broker");
  });

  test.runIf(hasSocat)("with a real board, or a real UART", async () => {
    const onBoard = await launched(guest(""), { port: (await zephyrBoard()).path });
    expect(obstacleOn(onBoard)).toContain("a real board");
    const withUart = await launched(guest(""), { uart: { 0: (await port()).path } });
    expect(obstacleOn(withUart)).toContain("a real serial port");
  });

  test("once the input log has been given up", async () => {
    const device = await launched(guest(""));
    const file = { area: "lfs", path: "big" };
    await device.storage.replace(file, new Uint8Array(MAX_LOG_BYTES)).catch(() => {});
    expect(obstacleOn(device)).toContain("32 MiB");
  });

  test("after an input to an app that is stuck, but not to a busy one, however it is paused", async () => {
    const positionsAfter = async (app, moves) => {
      const device = await launched(app, { hangAfter: null });
      const playback = new Playback(device, {});
      await playback.play();
      for (const move of moves) {
        await new Promise((resolve) => setTimeout(resolve, 10));
        await Promise.all([device.setPin(30, 1), playback[move](), device.setPin(30, 0)]);
      }
      const kinds = device.inputs.log.map(({ position }) => position.kind);
      return { kinds: new Set(kinds), obstacle: obstacleOn(device) };
    };
    const busy = guest(
      `(func (export "main") (local $left i32) (loop $ever
        (drop (call $display_flush))
        (local.set $left (i32.const 5000000))
        (loop $spin (br_if $spin (local.tee $left (i32.sub (local.get $left) (i32.const 1)))))
        (drop (call $delay (i32.const 1))) (br $ever)))`,
      { capabilities: ["display.write"] },
    );
    const moves = ["pause", "play", "play", "step", "step", "play", "pause"];
    expect(await positionsAfter(busy, moves)).toEqual({ kinds: new Set(["settled", "immediate"]) });
    const stuck = guest('(func (export "main") (loop $spin (br $spin)))');
    expect((await positionsAfter(stuck, ["pause"])).obstacle).toContain("an app was computing");
  });
});

describe("what is kept for a rewind", () => {
  test("a trail answers as the whole list would, as far back as its start", () => {
    fc.assert(
      fc.property(fc.array(fc.nat(3), { maxLength: 60, size: "max" }), fc.nat(99), (gaps, ask) => {
        const trail = new Trail(8);
        let now = 0;
        const times = gaps.map((gap) => (now += gap));
        for (const [index, micros] of times.entries()) trail.add(micros, index);
        const micros = Math.max(ask, trail.start);
        const index = times.findLastIndex((each) => each <= micros);
        expect(trail.valueAt(micros)).toBe(index < 0 ? undefined : index);
        expect(trail.next(micros)).toBe(times[index + 1]);
        expect(trail.start > 0).toBe(new Set(times).size > 8);
      }),
      fuzz(),
    );
  });

  test("the pictures stay within 32 MiB, and cover the whole run", () => {
    const pictures = new Pictures({ width: 320, height: 240 });
    const frames = Array.from({ length: 30_000 }, (_, frame) => frame);
    for (const frame of frames) {
      pictures.addRecent(frame, () => Uint16Array.of(frame));
      pictures.addToSpread(frame * FRAME_MICROS, () => ({ pixels: Uint16Array.of(frame) }));
    }
    const found = frames.map((frame) => pictures.find(frame * FRAME_MICROS, frame)[0]);
    expect(new Set(found).size * 320 * 240 * 2).toBeLessThanOrEqual(32 * 2 ** 20);
    expect(found.slice(-100)).toEqual(frames.slice(-100));
    expect(frames.filter((at) => found[at] > at || found[at] < at - 600)).toEqual([]);
  });
});
