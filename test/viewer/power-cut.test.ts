import { expect, test } from "vitest";
import { CHROMIUM } from "../support/browser.ts";
import { cutTwice, serve, UNCLOSED, useBrowser } from "./support.ts";

const open = useBrowser();

test.skipIf(!CHROMIUM)("the viewer cuts the power now, or after a number of changes", async () => {
  const { url } = await serve(UNCLOSED, ["--uptime", "5h"]);
  const page = await open(url);
  await cutTwice(page);
  expect(await page.textContent(".lines")).toContain("size 0 after 5 h");
});
