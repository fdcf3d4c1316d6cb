/**
 * Runs each page's `console` blocks: commands that keep running, or that need something at the other end.
 * Ports and addresses are swapped for emulated boards and servers on loopback. The rest runs as printed.
 */
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { akiraOsBoard, zephyrBoard } from "../serial/support.ts";
import { plugInUno } from "../serial/uno.ts";
import { moduleOf, serving } from "../shell/support.ts";
import { akira, ROOT, write } from "../support/cli.ts";
import { freePort, startBroker } from "../support/mosquitto.ts";
import { program } from "../support/needs.ts";
import { ADDRESS, browserIn, connect, eventually } from "../viewer/support.ts";
import { blocksOf, pagesWith, workspace } from "./support.ts";

/**
 * These install, rebuild `dist/` or run the tests themselves. The viewer's tests run `npm start`, and
 * peripherals.test.ts and weather-logger.test.ts run their pages.
 */
const OF_THE_CHECKOUT = [
  "README.md",
  "docs/performance.md",
  "docs/peripherals.md",
  "examples/weather-logger/README.md",
];

/** In a block with prompts, the lines without one are what the command prints. */
function commandsOf(page) {
  return blocksOf(page)
    .filter(({ language }) => language === "console")
    .flatMap(({ body }) => body.split(body.startsWith("$ ") ? /^\$ /m : "\n").filter(Boolean))
    .map((text) => /^(?<line>.*?)(?: &)?(?:\n(?<shown>(?:.*\n)*))?$/.exec(text).groups);
}

const succeeds = async ({ finished, shown = "" }) =>
  expect(await finished).toMatchObject({ code: 0, stdout: expect.stringContaining(shown.trim()) });

const prints = ({ output, shown }) =>
  eventually(() => output.stdout + output.stderr).toContain(shown);

async function stop({ child, finished }) {
  child.kill("SIGINT");
  await finished;
}

async function appInBrowser(run, folder) {
  const { env, opened } = browserIn(folder);
  const [url] = await run(env).printed(ADDRESS);
  await eventually(opened).toBe(url);
  const tab = await connect(url);
  return () => tab.status.apps[0]?.name;
}

/** For each page: the programs that it needs, and a walk through it. `next` starts its next command. */
const WALKS = {
  "docs/devices.md": {
    needs: ["mosquitto"],
    async walk(next, folder) {
      const port = await freePort();
      const { peer } = await startBroker(port);
      await peer.subscribeAsync("lamp");
      const body = `(data (i32.const 8) "lamp\\00on") (func (export "main") (loop $ever
        (drop (call $mqtt_publish (i32.const 8) (i32.const 13) (i32.const 2) (i32.const 0) (i32.const 0)))
        (drop (call $delay (i32.const 200000))) (br $ever)))`;
      write(folder, "lamp.wasm", await moduleOf(body, "lamp", { capabilities: ["mqtt"] }));
      next({ "localhost:1883": `127.0.0.1:${port}` });
      expect(String((await once(peer, "message"))[1])).toBe("on");
    },
  },

  "docs/first-app.md": {
    needs: ["clang"],
    async walk(next, folder) {
      await akira(["new", "counter"], { cwd: folder });
      const cwd = join(folder, "counter");
      const name = await appInBrowser((env) => next({}, { cwd, env }), folder);
      await eventually(name).toBe("counter");
      const project = readFileSync(join(cwd, "akira.json"), "utf8");
      write(cwd, "akira.json", project.replace('"counter"', '"saved"'));
      await eventually(name).toBe("saved");
    },
  },

  "docs/hardware.md": {
    needs: ["socat"],
    async walk(next, folder) {
      const uno = await plugInUno();
      onTestFinished(() => uno.unplug());
      const onUno = { "/dev/ttyACM0": uno.path };
      write(folder, "app.wasm", await moduleOf("ticks", "app"));

      await succeeds({ ...next(onUno), shown: "StandardFirmata 2.5 on" });
      const blinking = next(onUno);
      for (const led of ["High", "Low", "High"]) {
        await eventually(async () => (await uno.look()).pins[13]).toBe(led);
      }
      await stop(blinking);

      const mixed = next(onUno);
      await prints(mixed);
      await stop(mixed);

      // The page shows an nRF54L15, whose pins the mock does not have.
      const doctor = next({ "/dev/ttyACM0": (await zephyrBoard()).path });
      await succeeds({ ...doctor, shown: doctor.shown.split("\n")[0] });

      const { address } = await serving(["--http", "0"], /HTTP: (\S+)/);
      await succeeds({ ...next({ "192.168.1.50": address }), shown: "Installed and started app" });
      const { path } = await akiraOsBoard();
      await succeeds({ ...next({ "/dev/ttyUSB0": path }), shown: "Installed app" });

      const onlyThatBoard = { contract: "contract -t AKIRA_TEST_PORT" };
      const suite = next({ ...onUno, ...onlyThatBoard }, { cwd: ROOT });
      await succeeds({ ...suite, shown: "2 passed, 0 failed" });
    },
  },

  "docs/shell.md": {
    needs: ["socat", "picocom", "curl"],
    async walk(next, folder) {
      const link = { "/tmp/board": "./port" };
      const board = next(link);
      await prints(board);
      const terminal = next(link);
      await terminal.printed(/Terminal ready/);
      terminal.child.stdin.write("akira version\r");
      await terminal.printed(/AkiraOS \d/);

      write(folder, "clock.wasm", await moduleOf("hello", "clock"));
      const [, port] = await next({ 8080: "0" }).printed(/HTTP: \S+:(\d+)/);
      await succeeds(next({ 8080: port }));
    },
  },

  "docs/testing.md": {
    needs: [],
    async walk(next, folder) {
      const name = await appInBrowser((env) => next({}, { env }), folder);
      await eventually(name).toBe("thermostat");
    },
  },

  "docs/viewer.md": {
    needs: [],
    async walk(next, folder) {
      await akira(["new", "my-project", "--template", "wat"], { cwd: folder });
      for (const expected of [/neon_run/, /my.project/]) {
        const name = await appInBrowser((env) => next({}, { env }), folder);
        await eventually(name).toMatch(expected);
      }
      const [url] = await next().printed(ADDRESS);
      expect((await connect(url)).status.apps).toEqual([]);
    },
  },
};

test.for(pagesWith("console").filter((page) => !OF_THE_CHECKOUT.includes(page)))(
  "the live commands in %s work",
  { timeout: 120_000 },
  async (page, { skip }) => {
    const { needs, walk } = WALKS[page];
    skip(!["sh", ...needs].every(program));
    const { folder, start } = workspace();
    for (const { title, body } of blocksOf(page)) if (title) write(folder, title, body);
    const left = commandsOf(page);
    await walk((swaps = {}, options = {}) => {
      const { line, shown } = left.shift();
      const swapped = (text) =>
        Object.entries(swaps).reduce((result, [from, to]) => result.replaceAll(from, to), text);
      return { ...start(`exec env ${swapped(line)}`, options), shown: swapped(shown ?? "") };
    }, folder);
    expect(left).toEqual([]);
  },
);
