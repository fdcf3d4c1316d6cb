/** The built viewer and a browser to show it in, for the README's picture and the benchmark. */
import { type ChildProcess, spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { type Browser, chromium } from "playwright-core";
import { packagePath } from "../node/package.ts";

/** Launches Debian's Chromium, unless CHROMIUM names another. */
export function launchChromium(): Promise<Browser> {
  const executablePath = process.env.CHROMIUM ?? "/usr/bin/chromium";
  return chromium.launch({ executablePath, args: ["--disable-background-networking"] });
}

/** Starts `akira run --view` with these arguments. */
export async function startViewer(
  args: readonly string[],
): Promise<{ url: string; akira: ChildProcess }> {
  const akira = spawn(process.execPath, [
    packagePath("dist/bin/akira.cjs"),
    "run",
    "--view",
    ...args,
  ]);
  const said: string[] = [];
  for await (const line of createInterface(akira.stderr)) {
    if (line.startsWith("Viewer: ")) return { url: line.slice("Viewer: ".length), akira };
    said.push(line);
  }
  throw new Error(`The viewer did not start:\n${said.join("\n")}`);
}
