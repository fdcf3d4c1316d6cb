import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "./overlap.ts";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const BIN = join(ROOT, "dist/bin/akira.cjs");

export function write(folder, name, content) {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), content);
}

/** A folder holding these files, removed when the test ends. Its name is awkward on purpose. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "akira tést "));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) write(folder, name, content);
  return folder;
}

/** Starts the real CLI. */
export function startAkira(args, { bin = BIN, ...options } = {}) {
  return startProgram(process.execPath, [bin, ...args], options);
}

/** It is killed, if still running, when the test ends. */
export function startProgram(command, args, { cwd = ROOT, env = {} } = {}) {
  const child = spawn(command, args, {
    cwd,
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined, ...env },
  });
  onTestFinished(() => void child.kill("SIGKILL"));
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
      child.emit("output");
    });
  }
  child.stdin.on("error", () => {});
  const finished = new Promise((resolve) => {
    child.on("close", (code, signal) => resolve({ code, signal, ...output }));
  });
  /** The first match of `pattern` in either stream, as soon as there is one. */
  const printed = (pattern) =>
    new Promise((resolve, reject) => {
      const look = () => {
        const match = output.stdout.match(pattern) ?? output.stderr.match(pattern);
        if (match) resolve(match);
      };
      child.on("output", look);
      look();
      finished.then(() => reject(new Error(`Never printed ${pattern}: ${JSON.stringify(output)}`)));
    });
  return { child, output, finished, printed };
}

/** Runs the real CLI to its end, giving `{ code, stdout, stderr }`. */
export function akira(args, { input = "", ...options } = {}) {
  const { child, finished } = startAkira(args, options);
  child.stdin.end(input);
  return finished;
}
