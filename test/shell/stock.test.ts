/** The shell under `--firmware 1.5.8`. */
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { shared } from "../support/needs.ts";
import { shellWith } from "./support.ts";

const TRANSCRIPT = shared("cases", "shell", "firmware-1.5.8.txt");
const stockShell = (options) => shellWith({ t: "hello" }, { firmware: "1.5.8", ...options });

/** Takes out what follows from one build's options, C library and memory, and from the time. */
function comparable(text) {
  return text
    .replace(/^ {2}run_sd .*\n|^ +\d+ registry\.bin\n/gm, "")
    .replace(/\d+( bytes$| B\b| ms$)| *\d+( 001_t\.wasm)/gm, "N$1$2")
    .replace(/(1970-01-01 00:00):\d\d/, "$1")
    .replace("(-39)", "(-90)")
    .replace(/\n+\$ /g, "\n$ ")
    .trimEnd();
}

test.runIf(TRANSCRIPT)("gives the replies that the real firmware gave", async () => {
  const expected = readFileSync(TRANSCRIPT, "utf8");
  const { say } = await stockShell();
  await say("app install t sd");
  let seen = "";
  for (const [, line] of expected.matchAll(/^\$ (.*)/gm)) seen += `$ ${line}\n${await say(line)}\n`;
  expect(comparable(seen)).toBe(comparable(expected));
});

test("retval gives the last command's result", async () => {
  const { say } = await stockShell();
  const results = {
    "fs pwd": 0,
    fs: 1,
    bogus: -8,
    "fs rm": -22,
    "fs rm /lfs/none": -5,
    "fs cd /lfs/none": -2,
    "fs cat /lfs/none": 0,
    "app start none": -2,
    "settings get a/b": -1,
  };
  for (const [line, result] of Object.entries(results)) {
    expect([line, await say(line, "", "retval")]).toEqual([line, `${result}`]);
  }
});

test("fs cp replaces its target, fs ls gives sizes, and fs trunc creates nothing", async () => {
  const { say } = await stockShell();
  await say("fs write /lfs/a 41 42", "fs write /lfs/b 1 2 3", "fs cd /lfs", "fs cp a b");
  expect(await say("fs trunc c")).toBe("Failed to open /lfs/c (-2)");
  expect(await say("fs cp c b")).toBe("Failed to open /lfs/c (-2)");
  expect(await say("fs ls")).toBe("       2 a\n       0 apps/\n       2 b");
  expect(await say("fs cat b a")).toBe("AB\nAB");
  expect(await say("fs ls /apps")).toBe("Unable to open /apps (err -2)");
});

test("a manifest beside a module on the card is not read, and the user is told", async () => {
  const { say, device } = await stockShell({
    files: { "t.json": '{"name":"t","version":"2.0.0"}' },
  });
  expect(await say("app install t sd", "app info t")).toContain("Version: 0.0.0");
  expect(device.warnings.map(({ code }) => code)).toContain("sidecar-unread");
});
