import { appendFileSync, cpSync, mkdtempSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { LATEST } from "../../capabilities/firmware.ts";
import { GuestMemory } from "../../host-bindings/memory.ts";
import { buildProject, createProject } from "../../index.ts";
import { dependenciesOf, watchApps } from "../../project/dependencies.ts";
import { appsIn } from "../../project/find-apps.ts";
import { findWasmTarget } from "../../project/generate/rust/toolchain.ts";
import { link } from "../../runtime/load/link.ts";
import { rawFunctions, safeFunctions } from "../../scripts/generators/sdk/rust.ts";
import { decodeModule } from "../../wasm/decode.ts";
import { akira, ROOT, write } from "../support/cli.ts";
import { launched } from "../support/guest.ts";
import { installed, program } from "../support/needs.ts";
import { folderOf, pngOf } from "./projects.ts";

const hasRust = await installed("Rust with the wasm32 target", () =>
  findWasmTarget({ searchPath: process.env.PATH }),
);
const LLDB = program("lldb-22");

const fromTemplate = (file) => readFileSync(join(ROOT, "templates", "rust", file), "utf8");

/** A crate on the SDK's, whose `main` has this body from line 5 on. */
function crateOf(body, settings = {}, files = {}) {
  return folderOf({
    "akira.json": { name: "app", ...settings },
    "Cargo.toml": fromTemplate("Cargo.toml"),
    "src/lib.rs": `#![no_std]\nuse akira::*;\n#[no_mangle]\npub extern "C" fn main() {\n${body}\n}\n`,
    ...files,
  });
}

/** As the upstream SDK lays a crate out: no `akira.json`, and its own bindings and link flags. */
function plainCrate(files = {}) {
  return folderOf({
    "manifest.json": { name: "plain", version: "1.0.0", capabilities: [] },
    "Cargo.toml": `[package]\nname = "plain"\nversion = "1.0.0"\nedition = "2021"\nautobins = false
      [lib]\ncrate-type = ["cdylib"]\npath = "src/main.rs"\n`,
    "src/main.rs": `#![no_std]
      extern "C" { fn printf_native(text: *const u8) -> i32; }
      #[no_mangle] pub extern "C" fn main() -> i32 { unsafe { printf_native(b"hello\\0".as_ptr()) } }
      #[panic_handler] fn panic(_: &core::panic::PanicInfo) -> ! { loop {} }\n`,
    ...files,
  });
}

async function ranToItsEnd(app, options) {
  const device = await launched(app, options);
  await device.run();
  return { logs: device.logs, trap: (await device.report()).apps[0].trap };
}

describe.skipIf(!hasRust)("the Rust template", () => {
  const cwd = realpathSync(mkdtempSync(join(tmpdir(), "akira rüst ")));
  createProject(cwd, "rust");
  afterAll(() => rmSync(cwd, { recursive: true }));

  test("passes its scenario on release 1.5.8, with coverage of its own file only", async () => {
    const args = ["test", "--firmware", "1.5.8", "--coverage", "lcov.info"];
    const { code, stdout } = await akira(args, { cwd });
    expect([code, stdout.match(/\S+\.rs\b/g)]).toEqual([0, ["src/lib.rs"]]);
    expect(readFileSync(join(cwd, "Cargo.lock"), "utf8")).toBe(fromTemplate("Cargo.lock"));
  });

  test("passes its audit, which names the app's own lines, and fits one page", async () => {
    const { code, stdout } = await akira(["audit", ".", "--fail-on", "low"], { cwd });
    expect([code, stdout]).toEqual([
      0,
      expect.stringMatching(/\(src\/lib.rs:10\) → display_clear/),
    ]);
    const { app, wasCurrent } = await buildProject(cwd);
    expect([wasCurrent, decodeModule(app.wasm).memories[0].initial]).toEqual([true, 1]);
  });

  test("is profiled by function and line", async () => {
    const args = ["run", ".", "--fast", "--for", "1s", "--profile", "run.cpuprofile"];
    expect((await akira(args, { cwd })).stderr).toMatch(/ main +src\/lib.rs:\d+/);
  });

  test.skipIf(!LLDB)("stops in LLDB, which shows its variables", async () => {
    const commands = ["b lib.rs:28", "continue", "v presses", "step", "quit"];
    const args = ["debug", "app.akira.yaml", ...commands.flatMap((each) => ["-o", each])];
    const { stdout } = await akira(args, { cwd, env: { LLDB } });
    expect(stdout).toMatch(/presses = 1.*app::draw.*\(presses=1\) at lib.rs:10/s);
  });
});

describe.skipIf(!hasRust)("the SDK's crate", () => {
  test("links each function with its right type, and compiles with no warning", async () => {
    const symbols = [
      ...rawFunctions().map(({ name }) => `sys::${name}`),
      ...safeFunctions().map(({ name }) => name),
    ];
    const list = symbols.map((name) => `${name} as *const ()`).join(",\n");
    const { app } = await buildProject(
      crateOf(`for each in [${list}] { unsafe { core::ptr::read_volatile(&each) }; }`),
    );
    const links = decodeModule(app.wasm).imports.map((each) => link(each, LATEST));
    expect(links.map(({ name, binding }) => binding && name).sort()).toEqual(
      rawFunctions()
        .map(({ name }) => name)
        .sort(),
    );
    expect(app.warnings.filter(({ code }) => code === "compiler")).toEqual([]);
  });

  test("passes a slice of words where the length counts words", async () => {
    const crate = crateOf("matter_endpoint_add(0x100, &[6, 8]).unwrap();", {
      capabilities: ["matter"],
    });
    const device = await launched(crate);
    await device.run();
    expect((await device.inspect("matter")).endpoints).toMatchObject([{ clusters: [6, 8] }]);
  });

  test("passes text, slices, errors, constants, resources and the heap, and a panic says where", async () => {
    const body = `extern crate alloc;
      #[global_allocator] static HEAP: Heap = Heap;
      #[repr(align(64))] struct Wide(u8);
      let file = storage_open("note", STORAGE_O_RDWR).unwrap();
      storage_write(file, project::RES_NOTE_TXT).unwrap();
      storage_close(file);
      let mut bytes = [0; 16];
      let count = storage_read(storage_open("note", STORAGE_O_READ).unwrap(), &mut bytes).unwrap();
      log!("{:?}\\n{}", core::str::from_utf8(&bytes[..count as usize]), project::CONFIG_TEXT);
      let long = "x".repeat(MAX_TEXT_BYTES + 1);
      let paths = ["none", "a\\0b", &long];
      log!("{:?}", paths.map(|path| storage_open(path, STORAGE_O_READ)) == [ENOENT, EINVAL, E2BIG].map(|n| Err(Error(n))));
      log!("{long}");
      let (mut width, mut height) = (0, 0);
      display_get_size(&mut width, &mut height).unwrap();
      let wide = alloc::boxed::Box::new(Wide(7));
      let pixels = project::RES_DOT_COLOR;
      log!("{} {} {}", width == project::BOARD_WIDTH, &*wide as *const Wide as usize % 64 + wide.0 as usize, pixels.as_ptr() as usize % 4);
      drop(wide);
      log!("{:?} {} {pixels:?}", project::CONFIG_LIST, project::CONFIG_BIG);
      log!("{}", bytes[count as usize * 10]);`;
    const settings = {
      capabilities: ["storage.read", "storage.write", "display.write"],
      config: { text: 'é"\\', list: [1, 2.5], big: 2 ** 40 },
      data: { "*": "./note" },
      resources: { "*-color": "./dot" },
    };
    const files = { "note.txt": "hello", "dot.png": pngOf([[0xff0000ff]]) };
    const { logs, trap } = await ranToItsEnd(crateOf(body, settings, files), { sanitize: true });
    expect(logs.slice(0, -1)).toEqual([
      ...['Ok("hello")', 'é"\\', "true", "x".repeat(255), "x", "true 7 0"],
      "[1.0, 2.5] 1099511627776 [0, 248]",
    ]);
    expect(trap.cause).toBe(logs.at(-1));
    expect(trap.cause).toMatch(
      /^panicked at (?=.*src\/lib.rs:25:).*the len is 16 but the index is 50/,
    );
  });
});

test("a safe function's slice or array is as long as the host takes it to be", () => {
  const memory = new GuestMemory(new WebAssembly.Memory({ initial: 1 }));
  const buffers = safeFunctions()
    .flatMap(({ params }) => Object.values(params))
    .filter(({ kind }) => kind === "in" || kind === "out");
  expect(buffers.length).toBeGreaterThan(50);
  for (const param of buffers) expect(param.decode(memory, 64, 12)).toHaveLength(param.size ?? 12);
});

describe.skipIf(!hasRust)("a crate beside a manifest.json", () => {
  test("is a project, whose own link flags win with a note", async () => {
    const flags = '[target.wasm32-unknown-unknown]\nrustflags = ["-Clink-arg=-zstack-size=2048"]\n';
    const manifest = { name: "plain", capabilities: [], creation: { stack: 8192 } };
    const folder = plainCrate({ ".cargo/config.toml": flags, "manifest.json": manifest });
    const { app } = await buildProject(folder);
    expect((await ranToItsEnd(app)).logs).toEqual(["hello"]);
    expect(app.warnings.map(({ message }) => message)).toEqual([
      expect.stringContaining("own link flags make the stack 2048 bytes"),
    ]);
  });

  test("is watched through an error, a new file and a change", async () => {
    const folder = plainCrate();
    await buildProject(folder);
    expect((await dependenciesOf([folder])).files).toContain(join(folder, "Cargo.toml"));
    let changed = await watchApps([folder]);
    appendFileSync(join(folder, "src", "main.rs"), "mod parts;\n");
    await changed();
    changed = await watchApps([folder]);
    await expect(buildProject(folder)).rejects.toThrow(
      /file not found for module `parts`\n.*main.rs:5:1/,
    );
    write(folder, "src/parts.rs", "fn spare() {}\n");
    await changed();
    const { app } = await buildProject(folder);
    expect(app.warnings).toMatchObject([{ file: expect.stringMatching(/parts.rs$/), line: 1 }]);
  });

  test("has coverage apart from a dependency's file of the same name", async () => {
    const folder = folderOf({
      "app/manifest.json": { name: "app", capabilities: [] },
      "app/Cargo.toml": fromTemplate("Cargo.toml").replace(
        "[dependencies]",
        '$&\nkit = { path = "../kit" }',
      ),
      "app/src/lib.rs":
        '#![no_std]\n#[no_mangle]\npub extern "C" fn main() {\n  akira::delay(kit::one());\n}\n',
      "app/app.akira.yaml": "app: .\nsteps:\n  - wait: 1ms\n",
      "kit/Cargo.toml": '[package]\nname = "kit"\nversion = "1.0.0"\n',
      "kit/src/lib.rs": `#![no_std]${"\n".repeat(20)}pub fn one() -> u32 { 1 }\n`,
    });
    await akira(["test", "app", "--coverage", "lcov.info"], { cwd: folder });
    const lcov = readFileSync(join(folder, "lcov.info"), "utf8");
    expect(lcov.match(/^(SF:.*|DA:\d+)/gm).join(" ")).toMatch(
      /^SF:app.src.lib.rs (DA:\d )+SF:kit.src.lib.rs DA:21$/,
    );
  });

  test.each([
    ["a library", '[package]\nname = "a"\nversion = "1.0.0"\n', /is no app/],
    ["a broken manifest", "[package", /Cargo.toml does not build:\nerror: /],
  ])("that is %s is refused", async (_, manifest, message) => {
    const folder = folderOf({
      "manifest.json": { name: "a" },
      "Cargo.toml": manifest,
      "src/lib.rs": "",
    });
    await expect(buildProject(folder)).rejects.toThrow(message);
  });
});

test("a search finds a crate, and never what cargo has built", () => {
  const folder = folderOf({
    "Cargo.toml": "[workspace]",
    "target/release/one.wasm": "",
    "other/target/two.wasm": "",
  });
  cpSync(plainCrate({ "target/three.wasm": "" }), join(folder, "crate"), { recursive: true });
  expect(appsIn([folder]).map(({ path }) => path)).toEqual([
    join(folder, "crate"),
    join(folder, "other", "target", "two.wasm"),
  ]);
});

test("a missing cargo is named", async () => {
  const build = buildProject(plainCrate(), { environment: { CARGO: "./none" } });
  await expect(build).rejects.toThrow("CARGO names './none', which is not there");
});
