/** Holds akira to what version 0.1.0 stored, accepted and answered. See README.md. */
import { once } from "node:events";
import { cpSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { akiraOsBoard, hasSocat, port } from "../serial/support.ts";
import { akira, ROOT, scratch, startProgram } from "../support/cli.ts";

const HERE = join(ROOT, "test/released");

const expected = (name) => JSON.parse(readFileSync(join(HERE, "expected", name), "utf8"));

/** A copy of the fixtures, with the package installed. */
function workspace() {
  const folder = scratch();
  cpSync(join(HERE, "fixtures"), folder, { recursive: true });
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(ROOT, join(folder, "node_modules/akira-host"), "junction");
  return folder;
}

async function printedBy(...args) {
  const program = startProgram(process.execPath, args, { cwd: workspace() });
  const { code, stdout, stderr } = await program.finished;
  expect(code, stderr).toBe(0);
  return JSON.parse(stdout);
}

test.each(["restless", "two-apps", "panel", "keeper", "crasher", "provider", "project/app"])(
  "the scenario %s passes",
  async (name) => {
    const { code, stdout } = await akira(["test", `${name}.akira.yaml`], { cwd: workspace() });
    expect([code, stdout]).toEqual([0, expect.stringContaining("1 passed, 0 failed")]);
  },
);

test.each(Object.entries(expected("commands.json")))(
  "commands give the same results: %s",
  async (_, commands) => {
    const cwd = workspace();
    for (const { line, input, code, stdout, json, files = {} } of commands) {
      const run = await akira(line.split(" "), { cwd, input });
      expect(run.code, `${line}\n${run.stderr}`).toBe(code);
      if (stdout !== undefined) expect(run.stdout, line).toBe(stdout);
      if (json) expect(JSON.parse(run.stdout), line).toMatchObject(json);
      for (const [file, fields] of Object.entries(files)) {
        const text = readFileSync(join(cwd, file), "utf8");
        expect(text, file).not.toBe("");
        if (fields) expect(JSON.parse(text), line).toMatchObject(fields);
      }
    }
  },
);

test.each(Object.entries(expected("flags.json")))("akira %s keeps its flags", async (name, old) => {
  const { stdout } = await akira([name, "--help"]);
  const flags = stdout.match(/(?<=^ {2})(-\w, )?--[\w-]+( <\S+>| \[\S+\])?/gm);
  const withoutPlaceholder = (flag) => flag.replace(/( [<[])\S+$/, "$1");
  expect(flags.map(withoutPlaceholder)).toEqual(
    expect.arrayContaining(old.map(withoutPlaceholder)),
  );
});

test("a program that uses the whole library sees the same", async () => {
  expect(await printedBy("program.mjs")).toMatchObject(expected("program.json"));
});

test("a program that names every type compiles", async () => {
  const compiler = join(ROOT, "node_modules/typescript/bin/tsc");
  const args = [compiler, "-p", HERE, "--checkers", "1"];
  const { code, stdout } = await startProgram(process.execPath, args).finished;
  expect([code, stdout]).toEqual([0, ""]);
});

test.runIf(hasSocat)("a program that uses ports and a broker sees the same", async () => {
  const heard = { uart: "", broker: "" };
  const board = await akiraOsBoard(["--http", "0", "--token", "sesame"]);
  const [, url] = await board.printed(/HTTP: (\S+)/);
  const uart = await port((chunk) => {
    heard.uart += chunk;
  });
  const broker = createServer((socket) => {
    const accepted = Uint8Array.of(0x20, 2, 0, 0);
    socket.on("error", () => {}).once("data", () => socket.write(accepted));
    socket.on("data", (chunk) => {
      heard.broker += chunk;
    });
  });
  await once(broker.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void broker.close());
  const mqtt = `mqtt://127.0.0.1:${broker.address().port}`;
  const seen = await printedBy("ports.mjs", board.path, url, uart.path, mqtt);
  expect(seen).toMatchObject(expected("ports.json"));
  expect(heard).toEqual({ uart: "hi", broker: expect.stringContaining("hihi") });
});
