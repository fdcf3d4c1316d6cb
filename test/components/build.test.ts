import {
  cpSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { transpile } from "@bytecodealliance/jco";
import { beforeEach, describe, expect, test, vi } from "vitest";
import { WIT_FUNCTIONS } from "../../host-bindings/wit/package.ts";
import { buildProject } from "../../project/build.ts";
import { coreOf, withCore } from "../../runtime/load/core.ts";
import { akira, ROOT, scratch } from "../support/cli.ts";
import { launched } from "../support/guest.ts";
import { importOf } from "../support/imports.ts";
import { program } from "../support/needs.ts";

const PROJECT = JSON.stringify({ name: "app", version: "1.0.0", capabilities: ["*"] });
const project = (files) => scratch({ "akira.json": PROJECT, ...files });

/** Its buffer lies at address 0, where the adapters would borrow their room. */
const ECHO = `(module ${importOf("storage_read")} ${importOf("printf_native")} (memory 1)
  (data (i32.const 0) "..........................\\00")
  (func (export "main") (result i32)
    (call $storage_read (i32.const 3) (i32.const 0) (i32.const 8))
    (drop (call $printf_native (i32.const 0)))))`;

/** Calls every kind of adapter, and logs all that it gets. */
const SURVEY = `#include <akira.h>
#include <string.h>
static void number(int n) {
  char text[10] = {0};
  for (int i = 0; i < 8; i++) text[i] = "0123456789abcdef"[(n >> (28 - 4 * i)) & 15];
  printf_native(text);
}
int main(void) {
  char text[40]; int32_t w, h; uint32_t info[4], event[2];
  number(display_get_size(&w, &h)); number(w); number(h);
  int fd = storage_open("a.txt", STORAGE_O_WRITE);
  number(storage_write(fd, "hello", 5)); storage_close(fd);
  fs_mkdir("sub");
  memset(text, 0, sizeof text);
  number(storage_read(storage_open("a.txt", 0), text, 4)); printf_native(text);
  number(storage_read(99, text, 4));
  number(storage_list("", text, sizeof text)); printf_native(text);
  number(fs_readdir("", text, sizeof text)); number(fs_readdir("", text, 8)); number(fs_readdir("", text, 0));
  memset(info, 255, sizeof info);
  number(fs_stat("a.txt", info)); for (int i = 0; i < 4; i++) number(info[i]);
  fs_stat("sub", info); number(info[1]); number(fs_stat("none", info));
  number(settings_get("app/k", text, 9)); number(strlen(text));
  settings_set("app/k", "value"); number(settings_get("app/k", text, 4)); printf_native(text);
  number(strcmp(text, "val")); number(strcmp(text, "vb") < 0); number(memcmp(text, "vaa", 3) > 0);
  memcpy(text, "abc", 4); memmove(text + 1, text, 4); printf_native(text);
  msg_subscribe("t"); number(msg_recv("t", text, 8, 5));
  number(rf_send("ping", 4)); number(input_poll_event(event, 4));
  while (input_poll_event(event, 8) == 0) delay(1000);
  number(event[0]); number(event[1]);
  display_text(1, 2, "done", COLOR_RED); display_flush();
  return 7;
}`;

let cache: string;
beforeEach(() => {
  cache = scratch();
  vi.stubEnv("AKIRA_CACHE", cache);
  return () => vi.unstubAllEnvs();
});

describe.skipIf(!program("clang"))("a C project", () => {
  test("behaves as a component just as it does as a core module", async () => {
    const folder = project({ "main.c": SURVEY });
    const observe = async (component) => {
      const device = await launched((await buildProject(folder, { component })).app);
      await device.advance("1s");
      await device.press("A");
      await device.run();
      const { exitValue } = await device.report();
      return { logs: device.logs, exitValue, screen: await device.screen() };
    };
    const [core, component] = [await observe(false), await observe(true)];
    expect(core.exitValue).toBe(7);
    expect(core.logs).toEqual(expect.arrayContaining(["hell", "val", "aabc"]));
    expect(component).toEqual(core);
  });

  test("is told which of its calls the WIT does not cover", async () => {
    const source = `#include <akira.h>\n#include <stdio.h>
      int main(void) { printf("%d", net_open(0)); return delay(1); }`;
    await expect(buildProject(project({ "main.c": source }), { component: true })).rejects.toThrow(
      "it calls net_open and printf, which the WIT package does not cover",
    );
  });
});

test("every function of the WIT package builds, and links again as itself", async () => {
  const hosts = WIT_FUNCTIONS.map(({ host }) => `${host.module}.${host.name}`);
  const source = `(module ${hosts.map(importOf).join("\n")} (memory 1) (func (export "main")))`;
  const { app } = await buildProject(project({ "main.wat": source }), { component: true });
  const { imports } = coreOf(await withCore(app));
  expect(imports.map(({ module, name }) => `${module}.${name}`)).toEqual(hosts);
});

test("what it builds runs in another host, that of jco", async () => {
  const { app } = await buildProject(project({ "main.wat": ECHO }), { component: true });
  const { files } = await transpile(app.wasm, {
    name: "app",
    instantiation: "sync",
    wasiShim: false,
  });
  const glue = `data:text/javascript;base64,${Buffer.from(files["app.js"]).toString("base64")}`;
  const { instantiate } = await import(glue);
  const print = vi.fn(() => 0);
  const read = vi.fn(() => new TextEncoder().encode("hello"));
  const imports = { "akira:host/log": { print }, "akira:host/storage": { read } };
  expect(instantiate((name) => new WebAssembly.Module(files[name]), imports).run()).toBe(5);
  expect(read).toHaveBeenCalledWith(3, 8);
  expect(print).toHaveBeenCalledWith("hello.....................");
});

test("jco is needed only to build what has not been built before", async () => {
  const bare = scratch();
  for (const part of ["package.json", "sdk", "boards", "dist/bin"]) {
    cpSync(join(ROOT, part), join(bare, part), { recursive: true });
  }
  mkdirSync(join(bare, "node_modules"));
  for (const name of readdirSync(join(ROOT, "node_modules"))) {
    if (name !== "@bytecodealliance") {
      symlinkSync(join(ROOT, "node_modules", name), join(bare, "node_modules", name), "junction");
    }
  }
  const cwd = project({ "main.wat": ECHO });
  const withoutJco = { cwd, bin: join(bare, "dist/bin/akira.cjs"), env: { NODE_PATH: "" } };
  const build = (options) => {
    rmSync(join(cwd, "dist"), { recursive: true, force: true });
    return akira(["build", "--component"], options);
  };
  expect(await build(withoutJco)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("npm install --save-dev @bytecodealliance/jco"),
  });

  await build({ cwd });
  const [entry] = readdirSync(join(cache, "components-1")).map((name) =>
    join(cache, "components-1", name),
  );
  const whole = readFileSync(entry);
  writeFileSync(entry, whole.subarray(0, -1));
  expect((await build({ cwd })).code).toBe(0);
  expect(readFileSync(entry)).toEqual(whole);

  expect((await build(withoutJco)).code).toBe(0);
  const { stdout } = await akira(["run", "dist/app.component.wasm", "--fast"], withoutJco);
  expect(stdout).toContain("..........................");
});
