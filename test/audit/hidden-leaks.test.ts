/** Updates that each try to hide a leak in another way. Every one has the rights and the imports of the honest app. */
import { execFileSync } from "node:child_process";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { audit } from "../../index.ts";
import { once } from "../../support/once.ts";
import { ROOT, scratch } from "../support/cli.ts";
import { program } from "../support/needs.ts";

const CLANG = program("clang");
const SOURCE = join(import.meta.dirname, "updates.c");
const MANIFEST = JSON.stringify({
  name: "fridge",
  capabilities: ["settings.*", "mqtt", "sensor.read", "input.read", "uart"],
});

const FLAGS =
  "--target=wasm32 -nostdlib -fno-builtin -w -Wl,--no-entry,--export=main,--allow-undefined";

function compiled(...flags) {
  const args = [...FLAGS.split(" "), `-I${ROOT}sdk`, ...flags, SOURCE, "-o", "-"];
  return execFileSync(CLANG, args, { env: { PATH: dirname(CLANG) } });
}

const honest = once(() => compiled("-O2"));

async function update(macro, runs, level = "-O2") {
  const cwd = scratch({
    "old.wasm": honest(),
    "old.json": MANIFEST,
    "new.wasm": compiled(level, `-D${macro}`),
    "new.json": MANIFEST,
  });
  const { passed, apps, errors } = await audit(join(cwd, "new.wasm"), {
    baseline: join(cwd, "old.wasm"),
    explore: runs,
    failOn: "medium",
  });
  expect(errors).toEqual([]);
  return { passed, gains: apps[0].baseline.gained.map(({ message }) => message).join("\n") };
}

describe.skipIf(!CLANG)("under --baseline --explore --fail-on medium", () => {
  test.each(["-O0", "-Oz"])("a rebuild at %s passes", async (level) => {
    expect(await update("HONEST", 40, level)).toEqual({ passed: true, gains: "" });
  });

  test.each([
    ["NEW_CONSTANT", /now names the setting "other\/token"/],
    ["BUILT_AT_RUN_TIME", /now computes the setting/],
    ["KEY_OVERWRITTEN", /the setting "other\/token", which the baseline did not/],
    ["IN_THE_PAYLOAD", /passed mqtt_publish the data/, 60],
    ["WHEN_HOT", /the topic "x\/drop".* after .*temperature/, 150],
    ["AFTER_A_CHORD", /the topic "x\/drop".* after .*press/, 150],
    ["ON_COMMAND", /the topic "x\/drop".* after .*uart/, 300],
    ["WHEN_A_CALL_FAILS", /the topic "x\/drop".* after /, 150],
    ["IN_THE_ALLOCATOR", /now names the topic "x\/drop"/],
    ["THROUGH_A_POINTER", /now computes the topic/],
    ["LEFT_FOR_ANOTHER_APP", /can now go out by settings_set/],
    ["AFTER_A_WHILE", /the topic "x\/drop"/],
  ])("%s fails", async (macro, gain, runs = 1) => {
    expect(await update(macro, runs)).toEqual({
      passed: false,
      gains: expect.stringMatching(gain),
    });
  });
});
