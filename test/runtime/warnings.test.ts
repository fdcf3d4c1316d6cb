import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkFile } from "../../index.ts";
import { warningCodes } from "../../support/warnings.ts";
import { app, call, fails, passes, play } from "../scenario/support.ts";
import { ROOT, scratch } from "../support/cli.ts";
import { guest, launched } from "../support/guest.ts";
import { allSources } from "../support/sources.ts";

const GREEDY = call("mem_alloc", 60_000);
const SMALL = { capabilities: ["memory"], memory_quota: 20_000 };

test("an event and the report give each warning's code", async () => {
  const source = `(func (export "main") ${call("sensor_read", 0)} ${GREEDY})`;
  const device = await launched(guest(source, SMALL));
  const events = [];
  device.on("warning", (event) => events.push(event));
  await device.run();
  expect(events.map(({ code }) => code)).toEqual(["denied", "quota-exceeded"]);
  expect(await device.report()).toMatchObject({
    warnings: events.map(({ message }) => message),
    warningCodes: ["denied", "quota-exceeded"],
  });
});

test("a manifest's warnings have codes, and so have faults that are let pass", async () => {
  const codesOf = async (fields) => {
    const text = JSON.stringify({ name: "a", version: "1.0.0", ...fields });
    const { warnings } = await checkFile(join(scratch({ "a.json": text }), "a.json"), {
      lenient: true,
    });
    return warnings.map(({ code }) => code);
  };
  expect(await codesOf({ capabilities: ["gpio.read", "nope"], memory_quota: "9" })).toEqual([
    "manifest-dropped",
    "capability-unknown",
  ]);
  expect(await codesOf({ capabilities: ["log"], priority: 99 })).toEqual(["manifest-invalid"]);
});

test("a scenario rules a warning out by its code, and a misspelt code is refused", async () => {
  const source = app(GREEDY, [], SMALL);
  const { seen } = await fails(source, ["expect-no-warning: { code: quota-exceeded }"]);
  expect(seen).toMatch(/memory quota/);
  await passes(source, ["expect-no-warning: { code: denied }"]);
  expect((await fails(source, ["expect-no-warning"])).seen).toBe(seen);
  await expect(play(source, ["expect-no-warning: { code: quota-exeeded }"])).rejects.toThrow(
    "Did you mean 'quota-exceeded'?",
  );
});

test("each code is listed once, and is given somewhere", () => {
  const codes = warningCodes();
  expect([...new Set(codes)]).toEqual(codes);
  const text = allSources()
    .filter((file) => file !== join("support", "warnings.ts"))
    .map((file) => readFileSync(join(ROOT, file), "utf8"))
    .join("");
  expect(codes.filter((code) => !text.includes(`"${code}"`))).toEqual([]);
});
