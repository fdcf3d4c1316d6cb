/** Compiles one source to one object, unless the last object is still current. */
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, rmSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import type { FileWarning } from "../../../manifest/types.ts";
import { AkiraError } from "../../../support/errors.ts";
import { isFile, isOurs, pathFrom, shownPath, stampOf } from "../../paths.ts";
import type { Tools } from "../../types.ts";
import type { Job } from "../job.ts";
import { holds, readReceipt, writeReceipt } from "../record.ts";
import type { Clang } from "./toolchain.ts";
import { libcAdvice, wasiLibcOf } from "./wasi-libc.ts";

const UNDECLARED = /error: .*(undeclared|unknown type name)/;

export interface Unit {
  readonly path: string;
  readonly flags: readonly string[];
  /** To try if `flags` fail. The first error is the one reported. */
  readonly fallback?: readonly string[];
}

/** Returns the object's path. */
export async function compile(
  { path, flags, fallback }: Unit,
  clang: Clang,
  job: Job,
): Promise<string> {
  const { project, record, notes } = job;
  const source = forCompiler(path, project.folder);
  const tag = createHash("sha256").update(source).digest("hex").slice(0, 8);
  const object = join(record.folder, "objects", `${basename(path)}-${tag}.o`);
  const receiptFile = `${object}.json`;
  const recipe = JSON.stringify([clang.command, record.use(clang.command[0]), flags]);
  const receipt = readReceipt(receiptFile);
  if (holds(receipt, recipe)) {
    for (const file of Object.keys(receipt.stamps)) if (file !== object) record.use(file);
    return object;
  }

  record.use(path);
  mkdirSync(dirname(object), { recursive: true });
  const listing = `${object}.${process.pid}.d`;
  const output = ["-MD", "-MF", listing, "-MT", "object", "-o", object];
  const run = (given: readonly string[]) => clang.run([...given, ...output, "-c", source]);
  const first = await run(flags);
  const second = fallback && !first.succeeded ? await run(fallback) : undefined;
  const { succeeded, said } = second?.succeeded ? second : first;
  const read = isFile(listing) ? prerequisitesIn(readFileSync(listing, "utf8")) : [];
  rmSync(listing, { force: true });
  const stamps = read
    .map((file) => resolve(project.folder, file))
    .map((file): [string, string] => [file, record.used(file)]);
  if (!succeeded) {
    throw new AkiraError(
      `${shownPath(path)} does not compile:\n${said}`,
      adviceOn(said, project.tools),
    );
  }
  notes.push(...warningsIn(said));
  writeReceipt(receiptFile, recipe, [...stamps, [object, stampOf(object)]]);
  return object;
}

/** Returns a relative path, so that the module is the same wherever the project is. */
export function forCompiler(path: string, folder: string): string {
  const way = isOurs(path) ? path : pathFrom(folder, path);
  return /^[-@]/.test(way) ? `./${way}` : way;
}

/** Reads the prerequisites from the make rule that `-MD` writes. */
export function prerequisitesIn(rule: string): string[] {
  const words = rule.replace(/\\\r?\n/g, " ").match(/(?:\\[ #]|[^ \r\n])+/g) ?? [];
  return words.slice(1).map((word) => word.replace(/\\([ #])/g, "$1").replaceAll("$$", "$"));
}

function warningsIn(said: string): FileWarning[] {
  return [...said.matchAll(/^(.+?):(\d+):(\d+): warning: (.*)$/gm)].map(
    ([, file = "", line, column, message = ""]) => ({
      code: "compiler",
      file,
      line: Number(line),
      column: Number(column),
      message,
    }),
  );
}

function adviceOn(said: string, tools: Tools): string | undefined {
  const header = /'([^']+)' file not found/.exec(said)?.[1];
  if (header && basename(header) === "akira_api.h") {
    return "That is the upstream SDK's header: set C_FLAGS=-IFOLDER to its folder, or include akira.h.";
  }
  const own = header && 'Name the header in "modules", or its folder in C_FLAGS.';
  if (wasiLibcOf(tools) || !(header || UNDECLARED.test(said))) return own;
  return [own, libcAdvice(tools)].filter(Boolean).join("\n");
}
