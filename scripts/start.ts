/** `npm start`: Neon Run in the viewer on a terminal, and a short headless run anywhere else. */
import { spawnSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { hasAudience } from "../cli/terminal.ts";
import { packagePath } from "../node/package.ts";

const SCREENSHOT = ".cache/neon-run.png";
const HEADLESS = ["--fast", "--for", "30s", "--screenshot", SCREENSHOT];

const watched = hasAudience();
const args = ["run", "examples/neon-run/neon-run.wat", ...(watched ? ["--open"] : HEADLESS)];
mkdirSync(packagePath(".cache"), { recursive: true });
console.log(`akira ${args.join(" ")}`);
// Ctrl-C is for akira, which saves and ends in good order.
process.on("SIGINT", () => undefined);
const { status } = spawnSync(process.execPath, [packagePath("dist/bin/akira.cjs"), ...args], {
  cwd: packagePath(),
  stdio: "inherit",
});
if (!watched && status === 0) {
  console.log(`Neon Run played itself for 30 s of app time. Its last frame is ${SCREENSHOT}.`);
}
// Ctrl-C is how the game is meant to be left, and npm would call its exit code a failure.
process.exitCode = status === 130 ? 0 : (status ?? 1);
