import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { firmwareOf } from "../../deploy/fitness.ts";
import { originOf } from "../../deploy/http.ts";
import { deploy, packApp, parseApp } from "../../index.ts";
import { openPort } from "../../node/serial/open-port.ts";
import { BODIES, moduleOf, serving } from "../shell/support.ts";
import { akira, scratch } from "../support/cli.ts";
import { wat } from "../support/guest.ts";
import { akiraOsBoard, hasSocat, port, zephyrBoard } from "./support.ts";

const DOCUMENTED = "examples/hello/hello.wat";
const OLD = ["--firmware", "1.5.8"];

async function greeter() {
  return join(scratch({ "app.wasm": await moduleOf("hello", "greeter") }), "app.wasm");
}

/** A port that leads to the board's. What is sent to it goes through `alter`. */
async function relayTo(board, alter) {
  const far = await openPort(board.path, { baud: 115_200 });
  onTestFinished(() => far.close());
  const near = await port((chunk, send) => far.write(alter(chunk, send)));
  far.onData = (chunk) => near.send(chunk);
  return near;
}

/** A port that leads to the board's. Each whole answer goes through `alter`. */
async function relayFrom(board, alter) {
  const far = await openPort(board.path, { baud: 115_200 });
  onTestFinished(() => far.close());
  const near = await port((chunk) => far.write(chunk));
  let answer = "";
  far.onData = (chunk) => {
    answer += Buffer.from(chunk).toString("latin1");
    if (!answer.includes("AkiraOS:~$ ")) return;
    near.send(Buffer.from(alter(answer), "latin1"));
    answer = "";
  };
  return near;
}

describe("deploying over HTTP", () => {
  const device = (...args) => serving(["--http", "0", ...args], /HTTP: (\S+)/);
  const installed = async ({ address }) => (await fetch(new URL("/api/v1/apps", address))).json();

  test("starts an app on 1.7, which wants the token for that too", async () => {
    const shell = await device("--firmware", "1.7", "--token", "sesame");
    await deploy(await greeter(), { url: shell.address, token: "sesame", start: true });
    const stop = await fetch(new URL("/api/v1/apps/stop?name=greeter", shell.address), {
      method: "POST",
    });
    expect(stop.status).toBe(401);
  });

  test("installs and starts, with a sidecar's manifest inside", async () => {
    const data = scratch();
    const shell = await device(...OLD, "--token", "sesame", "--data", data);
    const cwd = scratch({
      "app.wat": wat(BODIES.hello).replace(/\(@custom .*/, ""),
      "app.json": '{ "name": "beside", "version": "2.1.0", "capabilities": [] }',
    });
    const args = ["deploy", "app.wat", "--url", shell.address, "--start"];
    expect(await akira(args, { cwd })).toMatchObject({
      code: 3,
      stderr: expect.stringContaining("--token"),
    });
    const done = await akira(args, { cwd, env: { AKIRA_TOKEN: "sesame" } });
    expect(done).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/^Installed and started beside/),
    });
    expect(await installed(shell)).toMatchObject([{ name: "beside" }]);
    const { app } = JSON.parse(readFileSync(join(data, "installed", "001.json"), "utf8"));
    expect(app).toMatchObject({ source: "embedded", manifest: { version: "2.1.0" } });
    await shell.printed(/hello there/);
  });

  test("refuses what the firmware could not run, unless forced", async () => {
    const [old, latest] = await Promise.all([device(...OLD), device()]);
    const refused = await akira(["deploy", DOCUMENTED, "--url", old.address]);
    expect(refused).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/1\.5\.8 lacks.*--force/s),
    });
    const ahead = await parseApp(
      Buffer.from(wat(BODIES.hello, { min_akiraos_version: "2.0.0" })),
      "ahead.wat",
    );
    await expect(deploy(ahead, { url: old.address, firmware: "1.6.5" })).rejects.toThrow(
      "newer than firmware 1.6.5",
    );
    expect(await installed(old)).toEqual([]);
    const warnings = [];
    await deploy(DOCUMENTED, {
      url: old.address,
      force: true,
      onWarning: (each) => warnings.push(each.message),
    });
    expect(warnings.join()).toContain("1.5.8 lacks");
    expect(await installed(old)).toMatchObject([{ name: "hello" }]);
    expect(await deploy(DOCUMENTED, { url: latest.address })).toMatchObject({ name: "hello" });
  });

  test("never asks for /upload, whatever the address says and the device lacks", async () => {
    const asked = [];
    const server = createServer((request, response) => {
      asked.push(request.url);
      if (request.method === "GET") response.end('{"fw_version":"1.6.5"}');
      else response.writeHead(404, { Location: "/upload" }).end("Not Found");
    }).listen(0, "127.0.0.1");
    await once(server, "listening");
    const [app, url] = [await greeter(), `127.0.0.1:${server.address().port}/upload`];
    await expect(deploy(app, { url })).rejects.toThrow("has no install route");
    await expect(deploy(app, { url, name: "a&b" })).rejects.toThrow("cannot hold an app named");
    expect(asked).toEqual(["/api/v1/info", "/api/apps/install?name=greeter"]);
    server.removeAllListeners("request").on("request", (request) => request.socket.destroy());
    await expect(deploy(app, { url })).rejects.toThrow("Cannot reach");
    server.close();
  });

  test("an address needs no scheme or port, and a release takes the nearest profile", () => {
    expect(["desk.test", "desk.test:80", "https://desk.test/x"].map(originOf)).toEqual([
      "http://desk.test:8080",
      "http://desk.test",
      "https://desk.test",
    ]);
    expect(firmwareOf({ version: "1.4.7" }).name).toBe("1.5.8");
    expect(firmwareOf({ version: "1.10.0" }).generations).toEqual(["1.5.8", "1.6.5", "console"]);
  });
});

describe.runIf(hasSocat)("deploying over a serial port", () => {
  test("waits out a board that resets on opening, installs from flash and tidies up", async () => {
    const board = await akiraOsBoard();
    let wakesAt;
    const near = await relayTo(board, (chunk, send) => {
      wakesAt ??= performance.now() + 1000;
      if (performance.now() > wakesAt) return chunk;
      send(
        Buffer.from(
          "\xfe\x00ESP-ROM:esp32s3-20210327\r\nrst:0x15 (USB_UART_CHIP_RESET)\r\n",
          "latin1",
        ),
      );
      return "";
    });
    const name = "a_name_that_takes_all_31_places";
    const done = await akira([
      "deploy",
      await greeter(),
      "--port",
      near.path,
      "--start",
      "--name",
      name,
    ]);
    expect(done).toMatchObject({ code: 0, stderr: "" });
    await board.printed(/hello there/);
    expect(await board.ask(`fs stat /lfs/deploy/${name}.wasm`, /Failed|bytes/)).toBe("Failed");
  });

  test("sends a package as it is, and tells of its progress", async () => {
    const { bytes } = packApp(await parseApp(await moduleOf("hello", "packed"), "packed.wasm"));
    const [board, progress] = [await akiraOsBoard(), {}];
    await deploy(join(scratch({ "a.akpkg": bytes }), "a.akpkg"), {
      port: board.path,
      onProgress: (stage, done) => Object.assign(progress, { [stage]: done }),
    });
    expect(progress).toEqual({ send: bytes.length, check: bytes.length });
    expect(await board.ask("app list", /packed|Total: 0/)).toBe("packed");
  });

  test("uses the card of 1.5.8, refuses what that cannot run, and says when there is no card", async () => {
    const [board, app] = [await akiraOsBoard(OLD), await greeter()];
    await expect(deploy(DOCUMENTED, { port: board.path })).rejects.toThrow("would not work");
    expect(await deploy(app, { port: board.path, start: true })).toMatchObject({
      firmware: "AkiraOS 1.5.8",
    });
    await board.printed(/hello there/);
    await board.ask(`sim send sd '{"inserted":false}'\nkernel version`, /Zephyr version/);
    await expect(deploy(app, { port: board.path })).rejects.toThrow("it has no SD card");
  });

  test("takes the place of a file that the shell's --apps shows on the card", async () => {
    const board = await akiraOsBoard([...OLD, "--apps", scratch({ "greeter.wasm": "stale" })]);
    await deploy(await greeter(), { port: board.path, start: true });
    await board.printed(/hello there/);
  });

  test("installs nothing that reads back wrong", async () => {
    const board = await akiraOsBoard();
    const onProgress = (stage, done) => {
      if (stage === "send" && done === 10) {
        board.child.stdin.write("fs write /lfs/deploy/greeter.wasm -o 1 ff\n");
      }
    };
    const app = join(
      scratch({ "app.wasm": await moduleOf("hello", "greeter", { description: "x".repeat(600) }) }),
      "app.wasm",
    );
    await expect(deploy(app, { port: board.path, onProgress })).rejects.toThrow(
      "reads back otherwise",
    );
    expect(await board.ask("app list", /Total: \d/)).toBe("Total: 0");
  });

  test("says that a plain Zephyr board cannot hold apps", async () => {
    const { path } = await zephyrBoard();
    await expect(deploy(await greeter(), { port: path })).rejects.toThrow("runs Zephyr 4.3.0");
  });
});

describe.runIf(hasSocat)("deploying to 1.5.8 over a serial port", () => {
  test.each([
    ["a line of their own", "sensor read failed\r\n"],
    ["no line end", "sensor read failed"],
  ])(
    "goes on past an app's own complaints, which land in echoes and replies with %s",
    async (_, said) => {
      let answers = 0;
      const near = await relayFrom(await akiraOsBoard(OLD), (text) => {
        const places = [2, text.indexOf("\r"), text.indexOf("\n") + 1, text.lastIndexOf("\n") + 1];
        const at = places[answers++ % places.length];
        const spoilt = answers % 2 ? text.replace(/\n00000010 {2}../, `$&${said}`) : text;
        return /^\w/.test(text) ? spoilt.slice(0, at) + said + spoilt.slice(at) : text;
      });
      const done = await deploy(await greeter(), { port: near.path, start: true });
      expect(done).toMatchObject({ name: "greeter", started: true });
    },
  );

  test("refuses a name that the firmware would cut", async () => {
    const [{ path }, app] = [await akiraOsBoard(OLD), await greeter()];
    for (const name of ["a".repeat(27), "clock.wasm.old"]) {
      await expect(deploy(app, { port: path, name })).rejects.toThrow("under another name");
    }
  });

  test("says why a card without long names takes no app", async () => {
    const near = await relayFrom(await akiraOsBoard(OLD), (text) =>
      text.replace(/ 0 61 73 6d 1\r\n/, "$&Failed to open /SD:/apps/greeter.wasm (-2)\r\n"),
    );
    await expect(deploy(await greeter(), { port: near.path })).rejects.toMatchObject({
      remedy: expect.stringContaining("8.3 names"),
    });
  });
});
