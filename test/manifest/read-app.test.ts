import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { lineAllowing } from "../../manifest/advice.ts";
import { parseAppSync } from "../../manifest/parse-app.ts";
import { readApp } from "../../node/apps/read-app.ts";
import { encodeCustomSection, encodeSection, isComponent } from "../../wasm/sections.ts";
import { scratch } from "../support/cli.ts";
import {
  BARE,
  beside,
  bytesOf,
  DOCUMENTED,
  embedded,
  faultsOf,
  fromWat,
  LINES,
  messages,
  SHIPPED,
  USES_AKIRA,
  USES_ENV,
  utf16,
  withSection,
} from "./samples.ts";

describe("lookup", () => {
  test("takes the section, then the sidecar, then the default", async () => {
    const folder = scratch({
      "a.wasm": withSection("documented", LINES),
      "a.json": bytesOf({ ...DOCUMENTED, author: "someone" }),
      "b.wasm": BARE,
      "b.json": bytesOf(DOCUMENTED),
      "my app.wasm": BARE,
    });
    const [a, b, c] = await Promise.all(
      ["a", "b", "my app"].map((stem) => readApp(join(folder, `${stem}.wasm`))),
    );
    expect(a).toMatchObject({ source: "embedded", manifestFile: a.file });
    expect(a.manifest.author).toBeUndefined();
    expect(messages(a.warnings)).toEqual([
      "the sidecar differs in capabilities; the embedded akira-manifest section wins",
    ]);
    expect(b).toMatchObject({ source: "sidecar", manifestFile: join(folder, "b.json") });
    expect(c).toMatchObject({
      source: "default",
      manifest: { name: "my app", capabilities: ["log", "time"] },
    });
  });

  test("lets a given manifest replace even a broken section", async () => {
    const folder = scratch({ "a.wasm": withSection("shipped", "{]"), "x.json": bytesOf(SHIPPED) });
    const app = await readApp(join(folder, "a.wasm"), { manifest: join(folder, "x.json") });
    expect(app).toMatchObject({ source: "file", manifest: SHIPPED, warnings: [] });
  });

  test("points out a manifest.json that is not a sidecar", async () => {
    const folder = scratch({ "a.wasm": BARE, "manifest.json": "{}" });
    const { warnings } = await readApp(join(folder, "a.wasm"));
    expect(warnings[0].remedy).toBe("Rename it to a.json, or pass it with --manifest.");
  });

  test("passes over a broken section only under leniency", () => {
    const wasm = withSection("shipped", { name: "n".repeat(32), capabilities: ["hid"] });
    expect(faultsOf(() => beside(SHIPPED, wasm))).toHaveLength(1);
    expect(beside(SHIPPED, wasm, { lenient: true })).toMatchObject({
      source: "sidecar",
      manifest: SHIPPED,
    });
  });

  test("of several sections takes the one that a device reads", () => {
    const section = (name) => encodeCustomSection(".akira.manifest", bytesOf({ name }));
    const wasm = Buffer.concat([
      withSection("documented", LINES),
      section("first"),
      section("second"),
    ]);
    const { manifest, warnings } = parseAppSync(wasm, "app.wasm");
    expect([manifest.name, warnings.length]).toEqual(["first", 2]);
  });

  test("finds a section in a component's inner module", () => {
    const header = Buffer.from("0061736d0d000100", "hex");
    const component = Buffer.concat([header, encodeSection(1, withSection("shipped", SHIPPED))]);
    expect([isComponent(component), isComponent(BARE)]).toEqual([true, false]);
    expect(parseAppSync(component, "app.wasm")).toMatchObject({
      wasm: component,
      manifest: SHIPPED,
    });
  });

  test.each([
    [["display"], "env", "documented"],
    [["timer"], "akira", "shipped"],
    [[], "env", "shipped"],
    [["display", "gpio.read"], "env", "shipped"],
    [["display", "gpio.read"], "akira", "documented"],
    [[], "nothing", "documented"],
  ])(
    "judges a sidecar with %j, for a module that imports %s, to be %s",
    (capabilities, imports, dialect) => {
      const wasm = { env: USES_ENV, akira: USES_AKIRA, nothing: BARE }[imports];
      expect(beside({ ...DOCUMENTED, capabilities }, wasm).dialect).toBe(dialect);
    },
  );

  test("warns when a device would grant an env module nothing", () => {
    const { warnings } = parseAppSync(withSection("documented", LINES, USES_ENV), "app.wasm");
    expect(warnings.at(-1).remedy).toBe("Use `akira embed --dialect shipped`.");
  });
});

test("the line that would allow a capability is in the app's dialect and syntax", () => {
  const apps = [
    embedded("documented", LINES),
    beside(DOCUMENTED),
    beside(SHIPPED),
    parseAppSync(USES_ENV, "a"),
  ];
  expect(apps.map((app) => lineAllowing(app, "storage.write"))).toEqual([
    "capabilities: display,input,fs_write",
    '"capabilities": ["display", "fs_write"]',
    '"capabilities": ["display.write", "storage.write"]',
    '"capabilities": ["storage.write"]',
  ]);
});

test.each([
  ["is empty", ""],
  ["is truncated or damaged: it ends inside its header", BARE.subarray(0, 3)],
  ["is truncated or damaged: it ends in the middle of a section", BARE.subarray(0, 12)],
  ["is truncated or damaged: it ends before its code", BARE.subarray(0, 18)],
  ["is an AOT file", "\0aot\x03\0\0\0"],
  ["is not a WebAssembly module", "\x7fELF\x02\x01\x01"],
  ["is not a WebAssembly module", "<!DOCTYPE html>"],
  ["is not valid WebAssembly", "\0asm\x02\0\0\0"],
])("a file that %s is refused in one sentence", (sentence, content) => {
  expect(() => parseAppSync(bytesOf(content), "app.wasm")).toThrow(
    new RegExp(`^app.wasm ${sentence}.*$`),
  );
});

describe("WebAssembly text", () => {
  const CONTINUED = `(module
  (custom "akira-manifest"
    (data "name: clock\\n\\
           version: 1.0.0\\n\\
           capabilities: display,input\\n"))
  (func (export "main")))`;
  const literal = JSON.stringify(LINES);

  test.each([
    ["the documents' form", CONTINUED],
    ["that form with CRLF, in UTF-16", utf16(CONTINUED.replaceAll("\n", "\r\n"))],
    ["an annotation", `(module (@custom "akira-manifest" ${literal}))`],
    ["a placed annotation", `(module (@custom "akira-manifest" (after func) ${literal}))`],
    [
      "a bare string",
      `;; (custom "x"\n(module (; (; " ;) ;) (custom "akira-manifest" ${literal}))`,
    ],
    [
      "several strings",
      `(module (@custom "akira-manifest" "n\\61" "\\u{6d}" "${literal.slice(4)}))`,
    ],
    ["real line breaks", `(module (custom "akira-manifest" (data "${LINES}")))`],
  ])("carries a manifest in %s", async (_, source) => {
    expect((await fromWat(source)).manifest).toEqual(embedded("documented", LINES).manifest);
  });

  test("keeps non-ASCII text, and text that only looks like a section", async () => {
    const { wasm, source } = await fromWat(
      '(module (memory 1) (data (i32.const 0) "é (custom \\"x\\")"))',
    );
    expect([Buffer.from(wasm).includes('é (custom "x")'), source]).toEqual([true, "default"]);
  });

  test.each([
    ["(block ", ")"],
    ["loop ", "end "],
    ["(if (i32.const 1) (then ", "))"],
  ])("may nest %s up to the limit", async (open, close) => {
    const body = open.repeat(125) + close.repeat(125);
    expect((await fromWat(`(module (func ${body} ${body}))`)).wasm.length).toBeGreaterThan(750);
  });

  test("may hold megabytes of data in one string", async () => {
    const { wasm } = await fromWat(`(module (memory 99) (data "${"\\00".repeat(5e6)}"))`);
    expect(wasm.length).toBeGreaterThan(5e6);
  });

  test("has a fault of its manifest placed in the text", async () => {
    const { faults } = await fromWat(CONTINUED.replace("input", "admin")).catch((error) => error);
    expect(faults).toEqual([expect.objectContaining({ file: "app.wat", line: 5, column: 34 })]);
    expect(faults[0].section).toBeUndefined();
  });

  test.each([
    [CONTINUED.replace('"main")', '"mäin") i32.oops'), "app.wat:6:25: unexpected token"],
    ["(module\n (func call $missing))", "app.wat:2:13: undefined function variable"],
    ["(module\n (func (result i32) f32.const 1))", "app.wat:2:"],
    ['(module\n (custom "a" "\\q"))', 'app.wat:2:15: bad escape "\\q"'],
    ['(module\n (custom "a" "b', "app.wat:2:2: a custom section is never closed"],
    ['(module (custom "a" (name "b")))', "app.wat:1:21: a custom section holds strings"],
    ["(".repeat(100_000), "app.wat:1:129: it nests over 128 deep"],
    [`(module (func\n${"block ".repeat(500)}${"end ".repeat(500)}))`, "app.wat:2:757: it nests"],
  ])("gives the line and column of error %#", async (source, start) => {
    await expect(fromWat(source)).rejects.toThrow(start);
  });
});
