import { chromium } from "playwright-core";
import { onTestFinished } from "vitest";
import { onPath, program } from "./needs.ts";

/**
 * Undefined where Chromium is not installed: use `test.skipIf(!CHROMIUM)`. Its headless shell is the same
 * engine without the browser's windows, and opens a page in under half the time.
 */
export const CHROMIUM = onPath("chromium-headless-shell") ?? program("chromium");

export function launchBrowser() {
  return chromium.launch({ executablePath: CHROMIUM, args: ["--disable-background-networking"] });
}

/**
 * A blank page in a real browser, which is closed when the test ends. `problems` collects script
 * errors, console errors and dialogs; `requests` collects every URL that the page asks for.
 */
export async function openPage(pageOptions = {}) {
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const page = await browser.newPage(pageOptions);
  const problems = [];
  const requests = [];
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
  page.on("dialog", (dialog) => {
    problems.push(`dialog: ${dialog.message()}`);
    return dialog.dismiss();
  });
  page.on("request", (request) => requests.push(request.url()));
  return { page, problems, requests };
}
