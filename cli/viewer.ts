import { spawn } from "node:child_process";
import type { Viewer } from "../viewer/server/viewer.ts";
import { note, warn } from "./terminal.ts";

const OPENERS: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: ["open"],
  win32: ["rundll32", "url.dll,FileProtocolHandler"],
};

/** Serves the viewer's page, and prints its address. */
export async function startViewer(viewer: Viewer, { open }: { open?: boolean }): Promise<void> {
  const url = await viewer.listen();
  note(`Viewer: ${url}`);
  if (open) openBrowser(url);
}

function openBrowser(url: string): void {
  const { BROWSER } = process.env;
  const [program = "xdg-open", ...args] = BROWSER ? [BROWSER] : (OPENERS[process.platform] ?? []);
  const failed = (): void =>
    warn(`${program} could not open a browser`, "Open the address yourself, or set BROWSER.");
  // The browser is detached, so that Ctrl-C in this terminal does not end it.
  spawn(program, [...args, url], { stdio: "ignore", detached: true })
    .on("error", failed)
    .on("exit", (code) => code && failed())
    .unref();
}
