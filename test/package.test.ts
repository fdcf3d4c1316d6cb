/** The package as its users get it. It installs from the registry, or from npm's cache. */

import { execFile } from "node:child_process";
import {
  cpSync,
  existsSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { afterAll, beforeAll, expect, test } from "vitest";
import { PAGES } from "./docs/support.ts";
import { ROOT, startAkira } from "./support/cli.ts";
import { program } from "./support/needs.ts";

const git = program("git");
const base = mkdtempSync(join(tmpdir(), "akira påckage "));
const source = join(base, "source");
const QUIET = ["--no-audit", "--no-fund", "--prefer-offline", "--loglevel=error"];
const INSTALL_MILLIS = 400_000;
const TEST_TOOLS = [
  "@biomejs/biome",
  "@bytecodealliance/jco",
  "@microsoft/jest-sarif",
  "playwright-core",
  "vitest",
];

const CONSUMER = `import { AkiraError, audit, launch, launchTogether, type Report, runScenario } from "akira-host";
const device = await launch("node_modules/akira-host/examples/hello/hello.wat", { sensors: { temperature: "70F" } });
device.on("log", ({ text }) => console.log(text.toUpperCase()));
await device.send("gpio", { pin: 4, level: 1 });
// @ts-expect-error: inputs are typed by their part
await device.send("gpio", { pin: 4, level: 2 }).catch(() => undefined);
await device.run();
const { outcome }: Report = await device.report();
console.log(outcome, [AkiraError, audit, launchTogether, runScenario].length);
`;

async function run(cwd, file, ...args) {
  const env = Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name),
    ),
  );
  return (await promisify(execFile)(file, args, { cwd, env, shell: process.platform === "win32" }))
    .stdout;
}

const linked = (name) => join("node_modules", ".bin", name);

function bytesUnder(folder) {
  return readdirSync(folder, { recursive: true }).reduce((sum, name) => {
    const stats = lstatSync(join(folder, name));
    return sum + (stats.isFile() ? stats.size : 0);
  }, 0);
}

function deadLinksIn(root) {
  return PAGES.flatMap((page) =>
    [...readFileSync(join(root, page), "utf8").matchAll(/\]\((?!https?:)([^)#]+)/g)]
      .map(([, path]) => join(root, dirname(page), path))
      .filter((path) => !existsSync(path)),
  );
}

/** A repository of the working files. The build needs none of the test tools, which take long to unpack. */
beforeAll(async () => {
  if (!git) return;
  const files = (
    await run(ROOT, git, "ls-files", "-z", "--cached", "--others", "--exclude-standard")
  ).split("\0");
  for (const file of files.filter((name) => name && existsSync(join(ROOT, name)))) {
    cpSync(join(ROOT, file), join(source, file));
  }
  const about = JSON.parse(readFileSync(join(source, "package.json"), "utf8"));
  for (const name of TEST_TOOLS) delete about.devDependencies[name];
  writeFileSync(join(source, "package.json"), JSON.stringify(about));
  await run(source, git, "init", "--quiet");
  await run(source, git, "add", ".");
  await run(
    source,
    git,
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.com",
    "commit",
    "--quiet",
    "-m",
    "test",
  );
});

afterAll(() => rmSync(base, { recursive: true, force: true }));

// To install from a git URL, npm packs it in just this way and then installs the tarball.
test.skipIf(!git)(
  "packed from a git URL and installed, it runs an app, the viewer and an audit, and its types compile",
  { timeout: INSTALL_MILLIS },
  async () => {
    await run(base, "npm", "pack", ...QUIET, `git+${pathToFileURL(source)}`);
    const tarball = join(
      base,
      readdirSync(base).find((name) => name.endsWith(".tgz")),
    );
    expect(statSync(tarball).size).toBeLessThan(3e6);
    const cwd = join(base, "user");
    mkdirSync(cwd);
    writeFileSync(join(cwd, "package.json"), '{ "type": "module" }');
    await run(cwd, "npm", "install", ...QUIET, tarball);
    expect(bytesUnder(join(cwd, "node_modules"))).toBeLessThan(40e6);
    expect(bytesUnder(join(cwd, "node_modules/akira-host"))).toBeLessThan(5e6);
    expect(deadLinksIn(join(cwd, "node_modules/akira-host"))).toEqual([]);
    writeFileSync(join(cwd, "a.akira.yaml"), "xyzzy: 1");
    const { stderr } = await run(cwd, linked("akira"), "test").catch((error) => error);
    expect(readFileSync(/^ *(.*testing\.md) lists/m.exec(stderr)[1], "utf8")).toMatch(/^# Testing/);

    const hello = "node_modules/akira-host/examples/hello/hello.wat";
    expect(await run(cwd, "npx", "--no", "akira", "run", hello)).toBe("Hello, AkiraOS!\n");
    expect(await run(cwd, linked("akira-host"), "audit", hello)).toContain("low risk");
    const bin = join(cwd, "node_modules/akira-host/dist/bin/akira.cjs");
    const { printed } = startAkira(["run", hello.replaceAll("hello", "clock"), "--view"], {
      cwd,
      bin,
    });
    const [address] = await printed(/http:\/\/\S+/);
    expect(await (await fetch(address)).text()).toContain("<script");

    writeFileSync(join(cwd, "use.ts"), CONSUMER);
    const strict = [
      "--strict",
      "--module",
      "nodenext",
      "--target",
      "es2022",
      "--lib",
      "es2023",
      "--types",
      "node",
      "--typeRoots",
      join(ROOT, "node_modules/@types"),
    ];
    await run(
      cwd,
      process.execPath,
      join(ROOT, "node_modules/typescript/bin/tsc"),
      "use.ts",
      ...strict,
    ).catch((error) => expect.fail(error.stdout));
    expect(await run(cwd, process.execPath, "use.js")).toBe("HELLO, AKIRAOS!\nreturned 4\n");
  },
);
