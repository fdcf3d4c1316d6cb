/** A shell is killed again and again while it changes its data folder. */
import { cpSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { expect, test } from "vitest";
import { akira, BIN, ROOT, scratch, startAkira, startProgram } from "../support/cli.ts";
import { fuzz } from "../support/fuzz.ts";
import { appsFolder, moduleOf, PROMPT, padded, shellWith } from "./support.ts";

/** Each kill costs a process, so there is one for every 15 runs: 200 for each seed of `npm run fuzz`. */
const KILLS = Math.ceil(fuzz(120).numRuns / 15);

const DIE_AT_STEP = join(ROOT, "test/shell/die-at-step.cjs");
const QUESTIONS = ["app list", "settings get n", "fs stat /lfs/log"];

/** Each command, with what it changes. */
function changeNumber(count) {
  const version = `${count % 3}.0.0`;
  return [
    [`app install /apps/${count % 3}/big.wasm lfs`, (state) => ({ ...state, version })],
    [`settings set n ${count}`, (state) => ({ ...state, setting: count })],
    ["app install /apps/extra.wasm lfs", (state) => ({ ...state, extra: true })],
    ["fs write /lfs/log 61 62 63", (state) => ({ ...state, bytes: state.bytes + 3 })],
    ["app uninstall extra", (state) => ({ ...state, extra: false })],
  ][count % 5];
}

function stateIn(output) {
  return {
    version: /: big +(\S+)/.exec(output)?.[1],
    extra: /: extra /.test(output),
    setting: Number(/^n = (\d+)/m.exec(output)?.[1] ?? -1),
    bytes: Number(/file, (\d+) bytes/.exec(output)?.[1] ?? 0),
  };
}

const changesFrom = (first, length) => Array.from({ length }, (_, at) => changeNumber(first + at));
const inputFor = (changes) => changes.map(([line]) => `${line}\n`).join("");
const shellOn = (apps, data) => ["shell", "--fast", "--apps", apps, "--data", data];
const promptsIn = (output) => output.split(PROMPT).length - 1;

/** The changes that were answered have been made, and the next one may have been. */
function possibleAfter(state, changes, answered) {
  const made = changes.slice(0, answered).reduce((soFar, [, change]) => change(soFar), state);
  return [made, changes[answered]?.[1](made)];
}

/** Each process first shows what the last one left, and is then killed while it makes changes. */
async function killRepeatedly(apps, kills) {
  const data = scratch();
  let possible = [stateIn("")];
  let interrupted = 0;
  for (let round = 0; round <= kills; round++) {
    const shell = startAkira(shellOn(apps, data));
    shell.child.stdin.write(`${QUESTIONS.join("\n")}\nfs pwd\n`);
    const [shown] = await shell.printed(/^.*\n\/\nuart:~\$ /s);
    const state = stateIn(shown);
    expect(possible).toContainEqual(state);
    const changes = changesFrom(round * 7, 500);
    shell.child.stdin.write(inputFor(changes));
    await shell.printed(/\n\/\n(.*?uart:~\$ ){2}/s);
    await setTimeout(round % 23);
    shell.child.kill("SIGKILL");
    const answered = promptsIn((await shell.finished).stdout.slice(shown.length));
    possible = possibleAfter(state, changes, answered);
    if (answered < changes.length) interrupted++;
  }
  expect(interrupted).toBeGreaterThan(kills / 2);
}

async function appsToInstall() {
  const versions = [0, 1, 2].map(async (major) => [
    `${major}/big.wasm`,
    await moduleOf(padded(200), "big", { version: `${major}.0.0` }),
  ]);
  return appsFolder({ extra: "hello" }, Object.fromEntries(await Promise.all(versions)));
}

test("a kill at each step of each change leaves the old state or the new one", async () => {
  const apps = await appsToInstall();
  const [earlier, changes] = [0, 5].map((first) => changesFrom(first, 5));
  const prepared = scratch();
  await akira(shellOn(apps, prepared), { input: inputFor(earlier) });
  const [before] = possibleAfter(stateIn(""), earlier, earlier.length);
  const interrupted = new Set();
  for (let step = 1; !interrupted.has(changes.length); step++) {
    const data = scratch();
    cpSync(prepared, data, { recursive: true });
    const args = ["--require", DIE_AT_STEP, BIN, ...shellOn(apps, data)];
    const shell = startProgram(process.execPath, args, { env: { DIE_AT_STEP: step } });
    shell.child.stdin.end(inputFor(changes));
    const answered = Math.max(0, promptsIn((await shell.finished).stdout) - 1);
    const { say } = await shellWith({}, { data });
    let shown = "";
    for (const question of QUESTIONS) shown += `${await say(question)}\n`;
    const state = stateIn(shown);
    expect(possibleAfter(before, changes, answered), `step ${step}`).toContainEqual(state);
    interrupted.add(answered);
  }
  expect([...interrupted]).toEqual([0, 1, 2, 3, 4, 5]);
});

test("kills at any moment lose nothing that was acknowledged", { timeout: 400_000 }, async () => {
  const apps = await appsToInstall();
  await Promise.all([killRepeatedly(apps, KILLS / 2), killRepeatedly(apps, KILLS / 2)]);
});
