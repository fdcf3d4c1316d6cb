/**
 * Runs each page's `sh` blocks, line by line, in a folder that holds the examples and has the package
 * installed. A block with `title="name"` is written to that file first. `# exits N` ends a line that fails.
 */
import { spawn } from "node:child_process";
import { once } from "node:events";
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { expect, test } from "vitest";
import { STEP_KINDS } from "../scenario/steps/index.ts";
import { BIN, ROOT, scratch } from "./support/cli.ts";
import { program } from "./support/needs.ts";

const PAGES = [
  "README.md",
  "SECURITY.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
].filter((page) => existsSync(join(ROOT, page)));
const read = (page) => readFileSync(join(ROOT, page), "utf8");

/** Programs that a page needs, by what it says. */
const NEEDS = {
  clang: /akira (new|build|run examples\/firefly)/,
  openssl: /openssl /,
  curl: /curl /,
};

function blocksOf(page) {
  return [...read(page).matchAll(/^```(\w*)(?: title="([^"]+)")?\n(.*?)^```/gms)].map(
    ([, language, title, body]) => ({ language, title, body }),
  );
}

function workspace() {
  const folder = scratch();
  cpSync(join(ROOT, "examples"), join(folder, "examples"), { recursive: true });
  const modules = join(folder, "node_modules");
  mkdirSync(join(modules, ".bin"), { recursive: true });
  symlinkSync(ROOT, join(modules, "akira-host"));
  symlinkSync(BIN, join(modules, ".bin/akira"));
  symlinkSync(join(ROOT, "node_modules/vitest"), join(modules, "vitest"));
  symlinkSync(join(ROOT, "node_modules/vitest/vitest.mjs"), join(modules, ".bin/vitest"));
  return folder;
}

async function sh(line, cwd, bin) {
  const env = {
    ...process.env,
    PATH: `${bin}${delimiter}${process.env.PATH}`,
    NODE_EXTRA_CA_CERTS: undefined,
  };
  const child = spawn("sh", ["-c", `exec 2>&1; ${line}`], {
    cwd,
    env,
    stdio: ["ignore", "pipe", "ignore"],
  });
  const [output, [code]] = await Promise.all([child.stdout.toArray(), once(child, "close")]);
  return { code, output: Buffer.concat(output).toString() };
}

const withCommands = PAGES.filter((page) =>
  blocksOf(page).some(({ language }) => language === "sh"),
);

test.for(withCommands)("the commands in %s work", async (page, { skip }) => {
  const blocks = blocksOf(page);
  const script = blocks
    .filter(({ language }) => language === "sh")
    .map(({ body }) => body)
    .join("");
  skip(!["sh", ...Object.keys(NEEDS).filter((name) => NEEDS[name].test(script))].every(program));
  const folder = workspace();
  let cwd = folder;
  for (const { language, title, body } of blocks) {
    if (title) {
      mkdirSync(dirname(join(cwd, title)), { recursive: true });
      writeFileSync(join(cwd, title), body);
    }
    const lines =
      language === "sh" && !title ? body.replaceAll("\\\n", "").split("\n").filter(Boolean) : [];
    for (const line of lines) {
      const { code, output } = await sh(line, cwd, join(folder, "node_modules/.bin"));
      expect(code, `${line}\n${output}`).toBe(Number(/# exits (\d+)$/.exec(line)?.[1] ?? 0));
      cwd = join(cwd, /^cd (\S+)$/.exec(line)?.[1] ?? ".");
    }
  }
});

test.each(PAGES)("the links in %s lead somewhere", (page) => {
  const links = [
    ...read(page)
      .replace(/^```.*?^```/gms, "")
      .matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g),
  ];
  const broken = links.filter(([, path, anchor]) => {
    const target = path ? join(dirname(page), path) : page;
    if (!existsSync(join(ROOT, target))) return true;
    const slugs = () =>
      read(target)
        .match(/(?<=^#+ ).*/gm)
        .map((title) =>
          title
            .toLowerCase()
            .replace(/[^\w -]/g, "")
            .replaceAll(" ", "-"),
        );
    return anchor !== undefined && !slugs().includes(anchor);
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

test("the manual names every scenario step", () => {
  expect(
    STEP_KINDS.map(({ name }) => name).filter(
      (name) => !read("docs/testing.md").includes(`\`${name}\``),
    ),
  ).toEqual([]);
});
