import fc from "fast-check";
import { expect, test } from "vitest";
import { Line } from "../../shell/transports/line.ts";
import { linesOf } from "../../shell/transports/script.ts";
import { splitWords } from "../../shell/words.ts";
import { fuzz } from "../support/fuzz.ts";
import { shellWith } from "./support.ts";

const quoted = (word) => `"${word.replace(/["\\]/g, "\\$&")}"`;

test("quoted words come back as they were", () => {
  const words = fc.array(fc.string({ unit: "grapheme" }));
  fc.assert(
    fc.property(words, (all) => void expect(splitWords(all.map(quoted).join(" "))).toEqual(all)),
    fuzz(),
  );
});

test("a script gives the same lines however it is cut into chunks", async () => {
  const lines = fc.array(fc.stringMatching(/^[a-zé✅ ]{1,9}$/), { minLength: 1 });
  const ending = fc.constantFrom("\n", "\r\n", "\r");
  const property = fc.asyncProperty(
    lines,
    ending,
    fc.integer({ min: 1, max: 9 }),
    async (all, end, size) => {
      const bytes = Buffer.from(all.join(end) + end);
      const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) =>
        bytes.subarray(at * size, (at + 1) * size),
      );
      const read = [];
      for await (const line of linesOf(chunks)) read.push(line);
      expect(read).toEqual(all);
    },
  );
  await fc.assert(property, fuzz());
});

test("no editing splits a character or overfills the line", () => {
  const keys = fc.constantFrom(
    "left",
    "right",
    "backspace",
    "delete",
    "C-w",
    "M-b",
    "M-f",
    "up",
    "down",
    "home",
  );
  const steps = fc.array(fc.oneof(keys, fc.array(fc.constantFrom("😀", "é", " ", "x".repeat(40)))));
  const property = fc.property(steps, (all) => {
    const line = new Line(["app list"]);
    for (const step of all) Array.isArray(step) ? line.insert(step.join("")) : line.edit(step);
    expect(line.before.isWellFormed() && line.after.isWellFormed()).toBe(true);
    expect(Buffer.byteLength(line.text)).toBeLessThan(128);
  });
  fc.assert(property, fuzz());
});

test("every command answers any arguments, in plain text", async () => {
  const { shell } = await shellWith({ a: "hello" });
  const names = Object.entries(shell.commands)
    .flatMap(([name, { subcommands = { "": 0 } }]) =>
      Object.keys(subcommands).map((inner) => `${name} ${inner}`),
    )
    .filter((name) => name !== "sim screenshot");
  const odd = [
    "a",
    "sd",
    "lfs",
    "/",
    "/lfs",
    "/lfs/x",
    "/SD:",
    "/apps/a.wasm",
    "..",
    "-o",
    "-e",
    "-1",
    "0",
    "7",
    "99999999999",
    "0x10",
    "on",
    "''",
    "'{}'",
    "'[]'",
    "rf",
    "gpio",
    "files",
    "buttons",
    "__proto__",
    "\\x00",
    "\\x1b[2J",
  ];
  const words = fc.array(fc.constantFrom(...odd), { maxLength: 5, size: "max" });
  const property = fc.asyncProperty(
    fc.constantFrom(...names),
    words,
    fc.nat(5),
    async (name, args, count) => {
      const reply = await shell.execute([name, ...args.slice(0, count)].join(" "));
      expect(reply.join("").replaceAll("\t", " ")).not.toMatch(/\p{Cc}/u);
    },
  );
  await fc.assert(property, fuzz(1500));
});
