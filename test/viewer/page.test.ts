import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { GifReader } from "omggif";
import { PNG } from "pngjs";
import { describe, expect, test } from "vitest";
import { CHROMIUM } from "../support/browser.ts";
import { akira, startAkira } from "../support/cli.ts";
import { wat } from "../support/guest.ts";
import {
  ADDRESS,
  drop,
  eventually,
  MASK,
  painter,
  pixelOf,
  press,
  saved,
  serve,
  slowPainter,
  TRAPPER,
  textOf,
  useBrowser,
} from "./support.ts";

const open = useBrowser();

describe.skipIf(!CHROMIUM)("in a browser", () => {
  test("keys and the mouse press buttons, and losing the focus lets go", async () => {
    const page = await open((await serve(slowPainter())).url);
    const keys = { ArrowUp: "UP", s: "DOWN", a: "LEFT", z: "A", x: "B", c: "X", q: "Y", h: "HOME" };
    let mask = 0;
    for (const [key, button] of Object.entries(keys)) {
      await page.keyboard.down(key);
      mask |= MASK[button];
      await eventually(() => pixelOf(page)).toBe(mask);
    }
    await page.evaluate(() => window.dispatchEvent(new Event("blur")));
    await eventually(() => pixelOf(page)).toBe(0);

    await page.getByRole("button", { name: "RIGHT" }).hover();
    await page.mouse.down();
    await eventually(() => pixelOf(page)).toBe(MASK.RIGHT);
    await page.mouse.move(0, 0);
    await page.mouse.up();
    await eventually(() => pixelOf(page)).toBe(0);
  });

  test("a tap between two polls registers, and the saved test repeats it", async () => {
    const { url, cwd, printed } = await serve(painter({ millis: 400 }));
    const page = await open(url, { hasTouch: true });
    await page.keyboard.press("z");
    await printed(/buttons 64/);
    await eventually(() => pixelOf(page)).toBe(0);
    await page.getByRole("button", { name: "B", exact: true }).tap();
    await textOf(page, ".lines").toContain("buttons 128");
    const { name, bytes } = await saved(page, "Save as test");
    expect(name).toMatch(/^app-\d{8}-\d{6}\.akira\.yaml$/);
    writeFileSync(join(cwd, name), bytes);
    expect((await akira(["test", name], { cwd })).code).toBe(0);
    writeFileSync(join(cwd, name), String(bytes).replace("hold: A", "hold: X"));
    expect((await akira(["test", name], { cwd })).code).toBe(1);
  });

  test("a touch lands on the pixel under it, on a turned board and at any window size", async () => {
    const app = wat(
      `(func (export "main") (loop $ever
        (if (i32.eqz (call $akira.input_read_touch (i32.const 0) (i32.const 4))) (then
          (drop (call $display_clear (i32.or (i32.load (i32.const 0)) (i32.shl (i32.load (i32.const 4)) (i32.const 8)))))
          (drop (call $display_flush))))
        (drop (call $delay (i32.const 5000))) (br $ever)))`,
      { capabilities: ["display.write", "input.read"] },
    );
    const board = { hardware: { display: { width: 160, height: 128, rotation: 90 } } };
    const { url } = await serve(app, ["--board", "sim:./turned"], {
      "turned/akira.json": JSON.stringify(board),
    });
    const page = await open(url, { deviceScaleFactor: 1.25 });
    for (const [width, x, y] of [
      [1280, 100, 30],
      [360, 5, 150],
    ]) {
      await page.setViewportSize({ width, height: 700 });
      await eventually(() => page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
      await page.locator("canvas").hover();
      const box = await page.locator("canvas").boundingBox();
      const zoom = (box.width * 1.25) / 128;
      expect(zoom).toBeCloseTo(Math.round(zoom), 2);
      expect(box.height / box.width).toBeCloseTo(160 / 128, 2);
      await page.mouse.click(
        box.x + ((x + 0.5) * box.width) / 128,
        box.y + ((y + 0.5) * box.height) / 160,
      );
      await eventually(() => pixelOf(page)).toBe(x | (y << 8));
    }
  });

  test("a slider and the tilt pad reach the app, and only what it reads has a panel", async () => {
    const app = wat(
      `(data (i32.const 16) "%d mC %d mm/s2\\n\\00")
      (func (export "main") (loop $ever
        (i32.store (i32.const 0) (call $sensor_read (i32.const 13)))
        (i32.store (i32.const 4) (call $sensor_read (i32.const 0)))
        (drop (call $printf (i32.const 16) (i32.const 0)))
        (drop (call $delay (i32.const 50000))) (br $ever)))`,
      { capabilities: ["sensor.read"] },
    );
    const { url, printed, output } = await serve(app);
    const page = await open(url);
    await page.getByRole("slider", { name: "temperature" }).fill("30.5");
    await printed(/30500 mC 0 mm/);
    await page.locator(".tilt").focus();
    for (let presses = 0; presses < 6; presses++) await page.keyboard.press("ArrowRight");
    // 9.81 × sin 30°, with the right edge down.
    await printed(/30500 mC -490[45] mm/);
    expect(await page.locator("h2:visible").allTextContents()).toEqual([
      "Tilt",
      "Sensors",
      "Capabilities",
      "On the device",
      "Costliest functions",
      "Memory",
    ]);
    expect(await page.locator(".slider .unit").allTextContents()).toEqual(["°C", "m/s²"]);
    expect(await page.locator("canvas").isVisible()).toBe(false);

    await press(page, "Restart");
    await printed(/Restarting/);
    const before = output.stdout.length;
    await eventually(() => output.stdout.slice(before).trim().split("\n").length).toBeGreaterThan(
      2,
    );
    expect(output.stdout.trim().split("\n").at(-1)).toMatch(/^30500 mC/);
  });

  test("the costliest functions are ranked, each with a bar of its share", async () => {
    const spin = (name, rounds) => `(func $${name} (local $left i32)
      (local.set $left (i32.const ${rounds}))
      (loop $again (br_if $again (local.tee $left (i32.sub (local.get $left) (i32.const 1))))))`;
    const app = wat(`${spin("light", 10_000)} ${spin("heavy", 30_000)}
      (func (export "main") (loop $ever
        (call $light) (call $heavy) (drop (call $delay (i32.const 20000))) (br $ever)))`);
    const page = await open((await serve(app)).url);
    await textOf(page, "[aria-label='Costliest functions']").toMatch(
      /heavy\s+7[3-7]%\s+light\s+2[3-7]%/,
    );
    const bar = page.locator(".cost .bar").first();
    expect(await bar.evaluate((each) => getComputedStyle(each).backgroundImage)).toMatch(
      /gradient.* 7[2-7][.\d]*%/,
    );
  });

  test("pause, step, screenshot and GIF work from the keyboard and the toolbar", async () => {
    const page = await open((await serve(slowPainter())).url);
    await page.keyboard.press("p");
    await textOf(page, ".phase").toBe("Paused");
    const frame = Number((await page.locator(".clock").innerText()).match(/frame (\d+)/)[1]);
    await press(page, "GIF");
    await page.keyboard.down("z");
    await page.keyboard.press("n");
    await textOf(page, ".clock").toMatch(new RegExp(`frame ${frame + 1}$`));
    await eventually(() => pixelOf(page)).toBe(MASK.A);
    const image = PNG.sync.read((await saved(page, "Screenshot")).bytes);
    expect([image.width, image.height, ...image.data.subarray(0, 3)]).toEqual([320, 240, 0, 8, 0]);
    await press(page, "Resume");
    await textOf(page, ".phase").toBe("Running");
    await page.keyboard.up("z");
    await eventually(() => pixelOf(page)).toBe(0);
    expect(new GifReader((await saved(page, "Save GIF")).bytes).numFrames()).toBeGreaterThan(1);
  });

  test("a switch restarts the app without a capability, and the denial is explained", async () => {
    const page = await open((await serve(slowPainter())).url);
    const row = page.locator(".capability", { hasText: "input.read" });
    await eventually(() => row.getAttribute("data-state")).toBe("active");
    await page.getByRole("switch", { name: "input.read" }).click();
    await eventually(() => row.innerText()).toMatch(/Denied .*: input_get_buttons/);
    await page.getByRole("tab", { name: "Host calls" }).click();
    await page.getByRole("searchbox").fill("denied");
    await textOf(page, ".lines:visible").toMatch(
      /^([\d.]+\s+(input_get_buttons\(\) = -\d+ denied|… and \d+ more calls?)\s*)+$/,
    );
    await page.getByRole("switch", { name: "input.read" }).click();
    await eventually(() => row.getAttribute("data-state")).toBe("active");
  });

  test("a trap is explained over the last frame, and a restart clears it", async () => {
    const page = await open((await serve(TRAPPER, ["--watch"])).url);
    await page.keyboard.press("z");
    await textOf(page, ".ending").toMatch(/trapper trapped at.*divi.*input_get_buttons\(\) = 64/s);
    expect(await pixelOf(page)).toBe(0xf800);
    await page.locator(".ending").getByRole("button", { name: "Restart" }).click();
    await textOf(page, ".phase").toBe("Running");
    expect(await page.locator(".ending").isVisible()).toBe(false);
  });

  test("the explanation stays when the command ends with the app", async () => {
    const { url, finished } = await serve(TRAPPER);
    const page = await open(url);
    await page.keyboard.press("z");
    expect((await finished).code).toBe(1);
    await textOf(page, ".banner").toContain("akira has ended");
    await textOf(page, ".ending").toContain("trapper trapped");
  });

  test("a dropped app takes over, a bad one does not, and what an app says stays text", async () => {
    const markup = "<img src=x onerror=alert(1)>";
    const page = await open((await serve(slowPainter())).url);
    await drop(page, { "bad.wasm": "\0asm junk" });
    await textOf(page, ".toast").toContain("bad.wasm");
    await textOf(page, "h1").toBe("painter");
    await drop(page, {
      "loud.wat": `(module (import "env" "printf_native" (func $log (param i32) (result i32)))
        (import "env" "delay" (func $delay (param i32) (result i32))) (memory 1) (data (i32.const 8) "${markup}")
        (func (export "main") (drop (call $log (i32.const 8))) (loop (drop (call $delay (i32.const 9999))) (br 0))))`,
      "loud.json": JSON.stringify({ name: "loud", version: "2.0.0", capabilities: [] }),
    });
    await textOf(page, ".lines").toContain(markup);
    await textOf(page, ".title").toMatch(/loud\s*2\.0\.0/);
    expect(await page.locator("main img").count()).toBe(0);
  });

  test("--watch keeps the page, and the last good app while the new one is broken", async () => {
    const { url, cwd } = await serve(slowPainter(), ["--watch"]);
    const page = await open(url);
    writeFileSync(join(cwd, "app.wat"), "(module (func oops");
    await textOf(page, ".banner").toMatch(/did not load.*app\.wat/s);
    await page.keyboard.down("z");
    await eventually(() => pixelOf(page)).toBe(MASK.A);
    writeFileSync(join(cwd, "app.wat"), slowPainter({ name: "mended" }));
    await textOf(page, "h1").toBe("mended");
    await page.locator(".banner").waitFor({ state: "hidden" });
  });

  test("a lost connection says so, lets go of the keys, and comes back", async () => {
    const line = { isUp: true };
    const before = (page) =>
      page.routeWebSocket(/socket$/, (socket) => {
        if (!line.isUp) return socket.close();
        const server = socket.connectToServer();
        line.cut = () => Promise.all([server.close(), socket.close()]);
      });
    const page = await open((await serve(painter({ millis: 100 }))).url, { before });
    await page.keyboard.down("z");
    await eventually(() => pixelOf(page)).toBe(MASK.A);
    line.isUp = false;
    await line.cut();
    await textOf(page, ".banner").toContain("connection to akira is lost");
    line.isUp = true;
    await textOf(page, ".phase").toBe("Running");
    await eventually(() => pixelOf(page)).toBe(0);
  });

  test("pins, PWM, analog inputs, files, HID, traffic and memory are shown, and can be driven", async () => {
    const app = wat(
      `(data (i32.const 16) "note.txt\\00") (data (i32.const 32) "hello\\00")
      (func (export "main") (local $port i32) (local $count i32)
        (drop (call $mem_alloc (i32.const 2048)))
        (drop (call $storage_write (call $storage_open (i32.const 16) (i32.const 1)) (i32.const 32) (i32.const 5)))
        (drop (call $hid_init (i32.const 1) (i32.const 1)))
        (drop (call $hid_enable))
        (drop (call $hid_type_string (i32.const 32)))
        (local.set $port (call $uart_open (i32.const 0) (i32.const 115200)))
        (drop (call $gpio_configure (i32.const 10) (i32.const 0)))
        (drop (call $gpio_configure (i32.const 48) (i32.const 2)))
        (loop $ever
          (drop (call $gpio_write (i32.const 48) (call $gpio_read (i32.const 10))))
          (drop (call $pwm_set (i32.const 1) (i32.const 440) (i32.div_u (call $adc_read (i32.const 2)) (i32.const 41))))
          (local.set $count (call $uart_read (local.get $port) (i32.const 64) (i32.const 32)))
          (if (i32.gt_s (local.get $count) (i32.const 0))
            (then (drop (call $uart_write (local.get $port) (i32.const 64) (local.get $count)))))
          (drop (call $delay (i32.const 20000))) (br $ever)))`,
      {
        memory_quota: 16_384,
        capabilities: ["memory", "storage.write", "hid", "uart", "gpio.*", "pwm", "adc"],
      },
    );
    const page = await open((await serve(app)).url);
    await page.getByRole("button", { name: "Pin 10, input" }).click();
    await page.getByRole("button", { name: "Pin 48 (led), output", pressed: true }).waitFor();
    await page.getByRole("slider", { name: "adc 2" }).fill("1025");
    await textOf(page, ".pwm:nth-child(2)").toContain("440 Hz · 25%");
    await textOf(page, "[aria-label=HID]").toMatch(/typed\s+hello/);
    await textOf(page, "[aria-label=Memory]").toContain("2 KiB of 16 KiB");
    expect(String((await saved(page, "note.txt")).bytes)).toBe("hello");
    await page
      .getByRole("region", { name: "UART" })
      .getByLabel("data")
      .pressSequentially("zap\\r\\n");
    await page.keyboard.press("Enter");
    await page.getByRole("tab", { name: "Traffic" }).click();
    await textOf(page, ".lines:visible").toMatch(/uart 0\s+"zap\\r\\n"/);
  });

  test("the shell shows the same page, and installs what is dropped on it", async () => {
    const shell = startAkira(["shell", "--view"]);
    const page = await open((await shell.printed(ADDRESS))[0]);
    await textOf(page, "h1").toBe("No app is running");
    await drop(page, { "painter.wat": slowPainter() });
    await textOf(page, "h1").toBe("painter");
    await page.keyboard.down("x");
    await eventually(() => pixelOf(page)).toBe(MASK.B);
    shell.child.stdin.end("app list\n");
    expect(await shell.finished).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/painter.*RUNNING/),
    });
  });
});
