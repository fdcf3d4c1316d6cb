import { type ChildProcess, execFileSync } from "node:child_process";
import type { Browser, Page } from "playwright-core";
import { startViewer } from "../scripts/browser.ts";

/** Runs akira with these arguments, and does the work with its page open. */
export async function viewing<Result>(
  browser: Browser,
  args: string[],
  work: (page: Page, akira: ChildProcess) => Promise<Result>,
): Promise<Result> {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  const { url, akira } = await startViewer(args);
  try {
    await page.goto(url);
    await page.locator("canvas").waitFor();
    return await work(page, akira);
  } finally {
    akira.kill();
    await page.close();
  }
}

export function residentMegabytes({ pid }: ChildProcess): number {
  return (Number(execFileSync("ps", ["-o", "rss=", "-p", String(pid)])) * 1024) / 1e6;
}
