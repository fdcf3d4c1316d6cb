/** What a user has made in the viewer outlasts whatever they do next. */
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { GifReader } from "omggif";
import { describe, expect, test } from "vitest";
import { CHROMIUM } from "../support/browser.ts";
import { scratch, startAkira } from "../support/cli.ts";
import { wat } from "../support/guest.ts";
import {
  ADDRESS,
  connect,
  drop,
  eventually,
  MASK,
  pixelOf,
  press,
  saved,
  serve,
  slowPainter,
  textOf,
  useBrowser,
} from "./support.ts";

const open = useBrowser();
const TOO_LARGE = wat('(memory 2048) (func (export "main"))', { name: "large" });
const WRITE_NOTE = `(drop (call $storage_write (call $storage_open (i32.const 16) (i32.const 1)) (i32.const 16) (i32.const 4)))`;
const NOTE = '(data (i32.const 16) "note\\00")';

/** Writes a file once A is pressed, so that a fresh run has none. */
const DIARY = wat(
  `${NOTE} (func (export "main")
    (drop (call $display_flush))
    (loop $wait (drop (call $delay (i32.const 10000))) (br_if $wait (i32.eqz (call $input_get_buttons))))
    ${WRITE_NOTE} (drop (call $printf_native (i32.const 16)))
    (loop $ever (drop (call $delay (i32.const 10000))) (br $ever)))`,
  { name: "diary", capabilities: ["display.write", "input.read", "storage.write"] },
);

const TILTED = wat(
  `(func (export "main") (loop $ever
    (drop (call $sensor_read (i32.const 0))) (drop (call $sensor_read (i32.const 5)))
    (drop (call $delay (i32.const 50000))) (br $ever)))`,
  { capabilities: ["sensor.read"] },
);

/** The green of each frame's first pixel: `painter` shows A as 8, and B as 16. */
function greensIn(bytes) {
  const gif = new GifReader(bytes);
  const pixels = new Uint8Array(gif.width * gif.height * 4);
  return Array.from({ length: gif.numFrames() }, (_, at) => {
    gif.decodeAndBlitFrameRGBA(at, pixels);
    return pixels[1];
  }).filter(Boolean);
}

async function show(page, key, mask) {
  await page.keyboard.down(key);
  await eventually(() => pixelOf(page)).toBe(mask);
  // A GIF takes a picture every 40 ms, so a shorter press may fall between two.
  await page.waitForTimeout(200);
  await page.keyboard.up(key);
  await eventually(() => pixelOf(page)).toBe(0);
}

async function film(page) {
  await press(page, "GIF");
  await page.getByRole("button", { name: "Save GIF" }).waitFor();
}

/** Does `action`, and waits for the new run, which starts with an empty log. */
async function restarted(page, action) {
  await action();
  await textOf(page, ".lines").toBe("");
}

describe.skipIf(!CHROMIUM)("in a browser", () => {
  test("a load, a change or a restart that is refused changes nothing", async () => {
    const { url, cwd, output } = await serve(DIARY, ["--watch", "--sensors", "s.csv"], {
      "s.csv": "time,humidity\n0,40",
    });
    const page = await open(url);
    await film(page);
    await page.keyboard.press("z");
    await textOf(page, ".lines").toContain("note");
    await press(page, "Pause");
    await textOf(page, ".phase").toBe("Paused");
    const clock = await page.locator(".clock").innerText();

    await drop(page, { "large.wat": TOO_LARGE });
    await textOf(page, ".toast").toMatch(/large\.wat.*128 MiB/);
    writeFileSync(join(cwd, "app.wat"), TOO_LARGE);
    await textOf(page, ".banner").toMatch(/did not load.*128 MiB/s);
    rmSync(join(cwd, "s.csv"));
    await press(page, "Restart");
    await textOf(page, ".toast").toContain("Cannot read s.csv");

    await textOf(page, ".clock").toBe(clock);
    await textOf(page, ".lines").toContain("note");
    expect(String((await saved(page, "note")).bytes)).toBe("note");
    expect(String((await saved(page, "Save GIF")).bytes)).toMatch(/^GIF89a/);
    expect(output.stderr).not.toMatch(/Restarting|Loading/);
  });

  test("a GIF goes on through a restart and a load, and is saved if the command ends", async () => {
    const { url, cwd, child, finished } = await serve(slowPainter());
    const page = await open(url);
    await film(page);
    await show(page, "z", MASK.A);
    await restarted(page, () => press(page, "Restart"));
    await show(page, "x", MASK.B);
    await restarted(page, () => drop(page, { "other.wat": slowPainter({ name: "other" }) }));
    await show(page, "z", MASK.A);
    expect(greensIn((await saved(page, "Save GIF")).bytes)).toEqual([8, 16, 8]);

    await page.getByRole("button", { name: "GIF", exact: true }).waitFor();
    await film(page);
    await show(page, "x", MASK.B);
    child.kill("SIGINT");
    const [, path] = /being recorded is in (.*)/.exec((await finished).stderr);
    expect(greensIn(readFileSync(path))).toEqual([16]);
    expect(readdirSync(cwd)).toContainEqual(expect.stringMatching(/^other-.*\.gif$/));
    await textOf(page, ".banner").toContain(path);
  });

  test("an app's files can be had after it has returned", async () => {
    const app = wat(`${NOTE} (func (export "main") ${WRITE_NOTE})`, { capabilities: ["*"] });
    const page = await open((await serve(app, ["--watch"])).url);
    await textOf(page, ".phase").toBe("Ended");
    expect(String((await saved(page, "note")).bytes)).toBe("note");
  });

  test("each saved test has a name that replaces nothing", async () => {
    const page = await open((await serve(slowPainter(), [], { "app.akira.yaml": "" })).url);
    const names = ["app.akira.yaml"];
    for (let count = 0; count < 3; count++) names.push((await saved(page, "Save as test")).name);
    expect(new Set(names).size).toBe(4);
  });

  test("another app gets a fresh grant, less only what the command denies", async () => {
    const page = await open((await serve(slowPainter(), ["--deny", "display.write"])).url);
    const isOn = (name) => page.getByRole("switch", { name }).getAttribute("aria-checked");
    await page.getByRole("switch", { name: "input.read" }).click();
    await eventually(() => isOn("input.read")).toBe("false");
    await drop(page, { "other.wat": slowPainter({ name: "other" }) });
    await textOf(page, "h1").toBe("other");
    expect([await isOn("input.read"), await isOn("display.write")]).toEqual(["true", "false"]);
    await textOf(page, ".lines").not.toContain("input_get_buttons");
  });

  test.each([
    ["disagrees", { name: "else", version: "9.0.0", capabilities: [] }],
    ["agrees", { name: "other", version: "1.0.0", capabilities: ["display.write", "input.read"] }],
  ])("a load says that it ignores a .json that %s", async (_, manifest) => {
    const page = await open((await serve(slowPainter())).url);
    const app = slowPainter({ name: "other" });
    await drop(page, { "other.wat": app, "other.json": JSON.stringify(manifest) });
    await textOf(page, ".toast[data-tone=warning]").toMatch(
      /^Loaded other.wat\nother.json: .*(ignored|section wins)/,
    );
    expect((await page.locator(".toast").innerText()).match(/other.json/g)).toHaveLength(1);
  });

  test("the tilt pad shows the board's state after a reload, in a second tab and after a slider", async () => {
    const { url } = await serve(TILTED);
    const [page, second, tab] = [await open(url), await open(url), await connect(url)];
    await page.locator(".tilt").focus();
    for (const key of ["Right", "Right", "Right", "Down"]) await page.keyboard.press(`Arrow${key}`);
    await textOf(second, ".angles").toBe("pitch 5° · roll 15°");
    await page.reload();
    await textOf(page, ".angles").toBe("pitch 5° · roll 15°");
    await press(second, "Lay flat");
    await textOf(page, ".angles").toBe("pitch 0° · roll 0°");
    await eventually(() => tab.status.sensors).toEqual({ accel_x: 0, gyro_y: 0 });
    await second.getByRole("slider", { name: "accel_x" }).fill("-9.8");
    await textOf(page, ".angles").toBe("pitch 0° · roll 45°");
  });

  test("a tab that leaves in mid-turn does not leave the gyroscope turning", async () => {
    const { url } = await serve(TILTED);
    const [page, tab] = [await open(url), await connect(url)];
    await page.locator(".tilt").click({ position: { x: 5, y: 5 } });
    await page.reload();
    await eventually(() => tab.status.sensors).toEqual({ accel_x: expect.anything(), gyro_y: 0 });
    expect(tab.status.acceleration[2]).toBeLessThan(9);
  });

  test("the shell lists its apps to start and stop, and says what a load did", async () => {
    const files = ["one", "two", "three"].map((name) => [`${name}.wat`, slowPainter({ name })]);
    const shell = startAkira(["shell", "--view", "--data", scratch()]);
    const page = await open((await shell.printed(ADDRESS))[0]);
    await textOf(page, ".phase").toBe("Idle");
    for (const [file, app] of [...files, files[2]]) {
      await drop(page, { [file]: app });
      await textOf(page, ".toast").toContain(`Installed ${file.replace(".wat", "")}`);
    }
    await textOf(page, ".toast").toMatch(
      /in place of the app of that name\nIt has not started: .* 2 apps/,
    );
    await press(page, "Start three");
    await textOf(page, ".toast[data-tone=error]").toContain("only 2 apps at once");
    await press(page, "Stop one");
    await press(page, "Start three");
    await textOf(page, "h1").toBe("two, three");
    await press(page, "Stop two");
    await press(page, "Stop three");
    await textOf(page, ".phase").toBe("Idle");

    await film(page);
    await press(page, "Start one");
    await show(page, "z", MASK.A);
    await press(page, "Restart");
    await press(page, "Start two");
    await show(page, "x", MASK.B);
    expect(greensIn((await saved(page, "Save GIF")).bytes)).toEqual([8, 16]);
  });
});
