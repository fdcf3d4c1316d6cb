/**
 * Runs each page's `sh` blocks, line by line, in a folder that holds the examples and has the package
 * installed. A block with `title="name"` is written to that file first. `# exits N` ends a line that fails.
 */
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { CALL_COSTS, SHAPE_WORK } from "../../host-bindings/call-costs.ts";
import { STEP_KINDS } from "../../scenario/steps/index.ts";
import { ROOT, write } from "../support/cli.ts";
import { program } from "../support/needs.ts";
import { blocksOf, PAGES, pagesWith, read, workspace } from "./support.ts";

/** Programs that a page needs, by what it says. */
const NEEDS = {
  clang: /akira (new|build|debug|run (examples\/firefly|logger)|explore lock|test gauge)/,
  genhtml: /genhtml /,
  "lldb-22": /akira debug /,
  openssl: /openssl /,
  curl: /curl /,
};

test.for(pagesWith("sh"))("the commands in %s work", async (page, { skip }) => {
  const blocks = blocksOf(page);
  const script = blocks
    .filter(({ language }) => language === "sh")
    .map(({ body }) => body)
    .join("");
  const needs = Object.keys(NEEDS).filter((name) => NEEDS[name].test(script));
  if (blocks.some(({ language, title }) => language === "c" && title)) needs.push("clang");
  skip(!["sh", ...needs].every(program));
  const { folder, start } = workspace();
  let cwd = folder;
  for (const { language, title, body } of blocks) {
    if (title) write(cwd, title, body);
    const lines =
      language === "sh" && !title ? body.replaceAll("\\\n", "").split("\n").filter(Boolean) : [];
    for (const line of lines) {
      const { code, stdout } = await start(`exec 2>&1 </dev/null; ${line}`, { cwd }).finished;
      expect(code, `${line}\n${stdout}`).toBe(Number(/# exits (\d+)$/.exec(line)?.[1] ?? 0));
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

test.skipIf(!program("clang"))("the README's example gets the warning that it shows", async () => {
  const blocks = blocksOf("README.md");
  const { folder, start } = workspace();
  for (const { title, body } of blocks) if (title) write(folder, title, body);
  const [command, shown] = ["sh", "text"].map(
    (kind) => blocks.find(({ language }) => language === kind).body,
  );
  expect((await start(command).finished).stderr).toBe(shown);
  const inRelease = await start(command.replace(" --mode debug", "")).finished;
  expect(inRelease.stderr).toContain("For the line, run it with --mode debug.");
});

test("the README leads to every page", () => {
  // An example's own page is reached through the list of examples.
  const pages = PAGES.slice(1).filter((page) => !/^examples\/.*\//.test(page));
  expect(pages.filter((page) => !read("README.md").includes(`](${page}`))).toEqual([]);
});

test("the manual names every scenario step", () => {
  expect(
    STEP_KINDS.map(({ name }) => name).filter(
      (name) => !read("docs/testing.md").includes(`\`${name}\``),
    ),
  ).toEqual([]);
});

test("the manual's table of costs is that of the code", () => {
  const { work, poll, frame, piece, emptyNetPoll, droppedLog, start, fuel } = CALL_COSTS;
  const shapes = { ...work, free: work.free / SHAPE_WORK, per: work.per / SHAPE_WORK };
  const rows = [...read("docs/time.md").matchAll(/^\| .* \| ([\d,]+) \| ([\d,.]+) µs/gm)];
  expect(rows.map((row) => row.slice(1).map((cell) => Number(cell.replaceAll(",", ""))))).toEqual(
    [poll, frame, shapes, work, piece, emptyNetPoll, droppedLog, start, fuel].map(
      ({ free, per, micros }) => [free, micros / per],
    ),
  );
});
