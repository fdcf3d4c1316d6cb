import { execFile } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { promisify } from "node:util";
import { describe, expect, onTestFinished, test } from "vitest";
import { isOwnPort } from "../../node/net/own-ports.ts";
import { serveHttp } from "../../shell/http/server.ts";
import { offerTcp } from "../../shell/transports/tcp.ts";
import { akira, scratch } from "../support/cli.ts";
import { program } from "../support/needs.ts";
import { appsFolder, moduleOf, reader, serving, shellWith } from "./support.ts";

const curl = program("curl");
const INSTALL = "/api/apps/install";

async function board(args = [], files = {}) {
  const cwd = await appsFolder({ ticks: "ticks" }, files);
  const shell = await serving(["--http", "0", "--fast", ...args], /HTTP: (.*)\n/);
  /** Gives the status and the body. */
  async function ask(path, ...options) {
    const all = ["-s", "--noproxy", "*", "-w", "\n%{http_code}", ...options, shell.address + path];
    const [body, status] = (await promisify(execFile)(curl, all, { cwd })).stdout.split("\n");
    return `${status} ${body}`;
  }
  return { ...shell, ask, cwd, port: Number(new URL(shell.address).port) };
}

describe.runIf(curl)("--http", () => {
  test("curl installs, starts, lists, stops and deletes an app", async () => {
    const { ask, printed } = await board();
    const { length } = await moduleOf("ticks", "ticks");
    expect(await ask(`${INSTALL}?name=a%20b`, "--data-binary", "@ticks.wasm")).toBe(
      '200 {"status":"installed","name":"a%20b","id":1}',
    );
    expect(await ask("/api/v1/apps/start?name=a%20b", "-X", "POST")).toBe(
      '200 {"status":"started","name":"a%20b"}',
    );
    await printed(/<inf> app: tick/);
    expect(await ask("/api/v1/apps")).toBe(
      `200 [{"id":1,"name":"a%20b","version":"1.0.0","state":"running","size":${length},"crashes":0}]`,
    );
    expect(await ask("/api/v1/apps/stop?name=a%20b", "-X", "POST")).toMatch(/^200 .*"stopped"/);
    expect(await ask("/api/v1/apps?name=a%20b", "-X", "DELETE")).toMatch(/^200 .*"deleted"/);
    expect(await ask("/api/v1/apps?name=a%20b", "-X", "DELETE")).toBe(
      '500 {"error":"uninstall failed: -2"}',
    );
    expect(await ask("/api/v1/apps/start", "-X", "POST")).toBe('400 {"error":"missing ?name"}');
    expect(await ask("/api/v1/info")).toMatch(
      /^200 \{"name":"AkiraOS Device","fw_version":"1\.5\.8","chip":/,
    );
    expect(await ask("/api/v1/status")).toMatch(
      /^200 \{"storage_free":\d+,"storage_total":\d+,"uptime_s":0\}/,
    );
    expect(await ask("/api/v1/logs")).toBe('200 {"logs":[]}');
    expect(await ask("/nope")).toBe("404 Not Found");
    expect(await ask("/upload", "-X", "OPTIONS")).toBe("204 ");
  });

  test("a package names itself, and is there for the next process", async () => {
    const data = scratch();
    const { ask, cwd, child, finished } = await board(["--data", data]);
    await akira(["pack", "ticks.wasm", "-o", "t.akpkg"], { cwd });
    expect(await ask(INSTALL, "--data-binary", "@t.akpkg")).toMatch(/^200 .*"uploaded_app"/);
    child.kill("SIGKILL");
    await finished;
    expect((await akira(["shell", "--data", data], { input: "app list" })).stdout).toContain(
      " 1: ticks ",
    );
  });

  test("bodies that are too large, unmeasured or no app are refused", async () => {
    const { ask } = await board([], {
      big: Buffer.alloc(2 ** 20 + 1),
      huge: Buffer.alloc(2 ** 21),
    });
    const invalid = '400 {"error":"Invalid Content-Length"}';
    expect(await ask(INSTALL, "--data-binary", "@big")).toBe(invalid);
    expect(await ask(INSTALL, "-X", "POST")).toBe(invalid);
    expect(
      await ask(INSTALL, "-H", "Transfer-Encoding: chunked", "--data-binary", "@ticks.wasm"),
    ).toBe(invalid);
    expect(await ask(INSTALL, "-d", "junk")).toBe('500 {"error":"install_end failed: -22"}');
    expect(await ask("/upload", "-F", "file=@huge")).toBe('400 {"error":"Invalid file size"}');
    expect(await ask("/upload", "-d", "junk")).toBe('400 {"error":"No multipart boundary"}');
  });

  test("a third upload at once is refused, and a broken one frees its place", async () => {
    const { ask, port } = await board();
    const sockets = [connect(port, "127.0.0.1"), connect(port, "127.0.0.1")];
    for (const socket of sockets) {
      socket.write(
        `POST ${INSTALL} HTTP/1.1\r\nHost: localhost\r\nExpect: 100-continue\r\nContent-Length: 9\r\n\r\n`,
      );
      await reader(socket)("100 Continue");
    }
    const upload = () => ask(INSTALL, "--data-binary", "@ticks.wasm");
    expect(await upload()).toBe('500 {"error":"install_begin failed: -16"}');
    for (const socket of sockets) await once(socket.destroy(), "close");
    await expect.poll(upload, { timeout: 20_000 }).toMatch(/^200/);
  });

  test("the token guards the uploads, and a foreign Host or Origin is refused everywhere", async () => {
    const { ask, address } = await board(["--token", "s3cret"]);
    const upload = (...options) => ask(INSTALL, "--data-binary", "@ticks.wasm", ...options);
    expect(await upload()).toBe('401 {"error":"Unauthorized"}');
    expect(await upload("-H", "Authorization: Bearer s3cre")).toMatch(/^401/);
    expect(await ask("/upload", "-F", "file=@ticks.wasm")).toMatch(/^401/);
    expect(await upload("-H", "Authorization: Bearer s3cret")).toMatch(/^200/);
    for (const header of [
      "Host: localhost.example",
      "Origin: http://a.example",
      "Origin: null",
      "Origin: http://127.0.0.1:1",
    ]) {
      expect(await ask("/api/v1/apps", "-H", header)).toMatch(/^403/);
    }
    expect(await ask("/api/v1/apps", "-H", `Origin: ${address}`)).toMatch(/^200/);
  });

  test("the tutorial's upload lands in /apps, and a firmware image reboots the board", async () => {
    const { ask, cwd, child, printed } = await board();
    expect(await ask("/upload", "-F", "file=@ticks.wasm;filename=../../t.wasm")).toBe(
      '200 {"status":"ok","path":"/apps/t.wasm"}',
    );
    const image = Buffer.alloc(64);
    image.writeUInt32LE(0x96f3b83d);
    image.set([1, 6, 5], 20);
    writeFileSync(join(cwd, "fw.bin"), image);
    expect(await ask("/upload", "-F", "file=@fw.bin")).toBe('200 {"status":"rebooting"}');
    child.stdin.write("wasm load /apps/t.wasm\nkernel sleep 3500\nkernel uptime\nsim show ota\n");
    await printed(/App loaded: ticks.*Uptime: 500 ms.*"running": "1\.6\.5"/s);
  });

  test("firmware 1.5.8 sees a header only in its own spelling, and the default warns", async () => {
    const body = await moduleOf("hello", "hello");
    const install = ({ address }) => fetch(`${address}${INSTALL}`, { method: "POST", body });
    const stock = await board(["--firmware", "1.5.8", "--token", "secret"]);
    const upload = ["--data-binary", "@ticks.wasm", "-H"];
    expect(await stock.ask(INSTALL, ...upload, "authorization: Bearer secret")).toMatch(/^401/);
    expect(await stock.ask(INSTALL, ...upload, "Authorization: Bearer secret")).toMatch(/^200/);
    expect(await stock.ask("/api/v1/apps")).toContain('"version":"0.0.0"');

    const refused = await install(await board(["--firmware", "1.5.8"]));
    expect([refused.status, await refused.json()]).toEqual([
      400,
      { error: "Invalid Content-Length" },
    ]);
    expect(refused.headers.get("connection")).toBe("close");
    const lenient = await board();
    expect((await install(lenient)).status).toBe(200);
    await lenient.printed(/A board sees Content-Length only when it is spelt so/);
  });

  test("firmware 1.5.8 takes an app at /upload for a bad image", async () => {
    const { ask } = await board(["--firmware", "1.5.8"]);
    expect(await ask("/upload", "-F", "file=@ticks.wasm")).toBe(
      '500 {"error":"OTA finalisation failed"}',
    );
  });

  test("a port that is in use is reported", async () => {
    const { port } = await board();
    const { code, stderr } = await akira(["shell", "--http", String(port)]);
    expect([code, stderr]).toEqual([3, expect.stringContaining("the port is in use")]);
  });
});

test.each([serveHttp, offerTcp])("the port of %o is kept from guests", async (serve) => {
  const server = await serve((await shellWith()).shell.system, 0);
  onTestFinished(server.close);
  expect(isOwnPort(server.port)).toBe(true);
});
