import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { connectAsync } from "mqtt";
import { onTestFinished, vi } from "vitest";
import { program } from "./needs.ts";

export const mosquitto = program("mosquitto");

export const patiently = (check) => vi.waitFor(check, { timeout: 15_000 });

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

export async function startBroker(port) {
  const folder = mkdtempSync(join(tmpdir(), "akira-mosquitto-"));
  const settings = join(folder, "mosquitto.conf");
  writeFileSync(settings, `listener ${port} 127.0.0.1\nallow_anonymous true\n`);
  const child = spawn(mosquitto, ["-c", settings], { stdio: "ignore" });
  const url = `mqtt://127.0.0.1:${port}`;
  onTestFinished(() => {
    child.kill();
    rmSync(folder, { recursive: true });
  });
  const peer = await patiently(() => connectAsync(url, { reconnectPeriod: 0 }, false));
  onTestFinished(() => peer.endAsync(true));
  return { child, peer, url };
}
