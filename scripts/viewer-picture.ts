/** `npx tsx scripts/viewer-picture.ts`, after a build, takes the README's picture of the viewer. */
import { packagePath } from "../support/package.ts";
import { launchChromium, startViewer } from "./browser.ts";

/** Of the game playing itself, give or take a tenth of a second. */
const FRAME = 190;

const browser = await launchChromium();
const page = await browser.newPage({
  viewport: { width: 1320, height: 790 },
  deviceScaleFactor: 1.5,
  colorScheme: "dark",
});
const { url, akira } = await startViewer([packagePath("examples/neon-run/neon-run.wat")]);
try {
  // Frames and statuses pass until that frame is due, and then the page stays as it is.
  const reached = new Promise<void>((resolve) => {
    let isStill = false;
    void page.routeWebSocket(/socket$/, (socket) => {
      socket.connectToServer().onMessage((message) => {
        if (!isStill) socket.send(message);
        isStill ||= typeof message === "string" && JSON.parse(message).frames >= FRAME;
        if (isStill) resolve();
      });
    });
  });
  await page.goto(url);
  await page.getByRole("tab", { name: "Host calls" }).click();
  await page.getByRole("searchbox").fill("gpio text flush");
  await page.getByRole("searchbox").blur();
  await reached;
  await page.screenshot({ path: packagePath("docs/images/viewer.png") });
} finally {
  akira.kill();
  await browser.close();
}
