/** `npx tsx scripts/viewer-picture.ts`, after a build, takes the README's picture of the viewer. */
import { packagePath } from "../node/package.ts";
import { launchChromium, startViewer } from "./browser.ts";

/** How long the game plays itself before the picture is taken. */
const SECONDS = 6;

const browser = await launchChromium();
const page = await browser.newPage({
  viewport: { width: 1320, height: 790 },
  deviceScaleFactor: 1.5,
  colorScheme: "dark",
});
const { url, akira } = await startViewer([packagePath("examples/neon-run/neon-run.wat")]);
try {
  await page.goto(url);
  await page.getByRole("tab", { name: "Host calls" }).click();
  await page.getByRole("searchbox").fill("gpio text flush");
  await page.getByRole("searchbox").blur();
  await page.waitForFunction(
    (seconds) => Number.parseFloat(document.querySelector(".clock")?.textContent ?? "") >= seconds,
    SECONDS,
  );
  await page.screenshot({ path: packagePath("docs/images/viewer.png") });
} finally {
  akira.kill();
  await browser.close();
}
