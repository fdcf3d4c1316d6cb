import { expect, test } from "vitest";
import { buildProject } from "../../index.ts";
import { logsOf, projectOf } from "./projects.ts";

const module = (body) => `(module
  (import "env" "printf_native" (func $log (param i32) (result i32)))
  (memory 1)
  ${body})`;

test("macros are filled in, except in comments, and resources lie at the top of the memory", async () => {
  const folder = projectOf(
    {
      config: { title: 'a "b" é' },
      defines: { at: 32 },
      data: { "*": "./*.txt" },
      creation: { main: "go" },
    },
    {
      "note.txt": "from a file\0",
      "unused.txt": "x".repeat(70_000),
      "main.wat": module(`;; $(NOT_A_MACRO)
        (data (i32.const $(AT)) ";; $(CONFIG_TITLE)\\00")
        (func (export "go") (; $(NOR_THIS) ;)
          (drop (call $log (i32.const $(AT))))
          (if (i32.eq (i32.add (i32.const $(RES_NOTE_TXT)) (i32.const $(RES_NOTE_TXT_SIZE))) (i32.const 65536))
            (then (drop (call $log (i32.const $(RES_NOTE_TXT)))))))`),
    },
  );
  expect(await logsOf(folder, { firmware: "1.5.8" })).toEqual([';; a "b" é', "from a file"]);
});

test("an exported preload function runs at build time", async () => {
  const body = `(data (i32.const 8) "cold")
    (func (export "preload_main") (i32.store8 (i32.const 8) (i32.const 103)))
    (func (export "main") (drop (call $log (i32.const 8))))`;
  expect(await logsOf(projectOf({ preload: "main" }, { "main.wat": module(body) }))).toEqual([
    "gold",
  ]);
});

test.each([
  [/main.wat:4:\d+: there is no macro BOARD_WIDHT/, {}, "(global i32 (i32.const $(BOARD_WIDHT)))"],
  [/strip denies printf_native/, { strip: "printf_*" }, ""],
  [/main.wat:4/, {}, "(func $a (return_call $a))"],
  [/exports no 'go'/, { creation: { main: "go" } }, ""],
  [/sim\/desktop has 32 KiB/, { hardware: { memory: { heap: 32_768 } } }, ""],
  [
    /do not fit its memory of 64 KiB/,
    { data: { "*": "./big" } },
    '(data (i32.const 9000) "x") (global i32 (i32.const $(RES_BIG_BIN)))',
  ],
])("a module is refused with %s", async (message, settings, body) => {
  const files = { "main.wat": module(body), "big.bin": Buffer.alloc(60_000) };
  await expect(buildProject(projectOf(settings, files))).rejects.toThrow(message);
});
