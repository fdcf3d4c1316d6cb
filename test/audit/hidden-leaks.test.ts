/** Updates that each try to hide a leak in another way. Every one has the rights and the imports of the honest app. */
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { audit } from "../../index.ts";
import { ROOT, scratch } from "../support/cli.ts";
import { program } from "../support/needs.ts";

const CLANG = program("clang");
const SOURCE = readFileSync(join(import.meta.dirname, "updates.c"), "utf8");
const MANIFEST = JSON.stringify({
  name: "fridge",
  capabilities: ["settings.*", "mqtt", "sensor.read", "input.read", "uart"],
});

async function update(macro, runs, level = "-O2") {
  const cwd = scratch({ "app.c": SOURCE, "old.json": MANIFEST, "new.json": MANIFEST });
  const flags =
    `--target=wasm32 -nostdlib -fno-builtin -w -Wl,--no-entry,--export=main,--allow-undefined app.c`.split(
      " ",
    );
  for (const more of ["-O2 -o old.wasm", `${level} -D${macro} -o new.wasm`])
    execFileSync(CLANG, [...flags, `-I${ROOT}sdk`, ...more.split(" ")], {
      cwd,
      env: { PATH: dirname(CLANG) },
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
