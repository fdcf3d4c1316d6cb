/** `akira build`, on the example and on a project of many files. It needs clang. */
import { appendFileSync, cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { writeFileAtomic } from "../node/files.ts";
import { packagePath } from "../node/package.ts";
import { AKIRA, compare, median, type Row, rowFor, runNode, type Suite } from "./measure.ts";

const SOURCES = 100;

function writeLargeProject(folder: string): void {
  const names = Array.from({ length: SOURCES }, (_, index) => `part${index}`);
  const write = (name: string, text: string): void => writeFileAtomic(join(folder, name), text);
  for (const name of names) {
    write(`${name}.h`, `int ${name}(int);\n`);
    write(`${name}.c`, `#include <akira.h>\nint ${name}(int x) { return delay(x); }\n`);
  }
  const includes = names.map((name) => `#include "${name}.h"\n`).join("");
  write("main.c", `${includes}int main(void) { return ${names.join("(1) + ")}(1); }\n`);
  write("akira.json", "{}");
}

function unchanged(name: string, project: string): Row {
  runNode([AKIRA, "build", project]);
  const result = compare([AKIRA, "build", project]);
  if (!result.stdout.includes("up to date")) throw new Error(`${project} was built again`);
  return rowFor(`Build ${name}, nothing changed`, result, 4);
}

function oneEdit(project: string): Row {
  const timed = (prepare: () => void): number => {
    prepare();
    return runNode([AKIRA, "build", project]).millis;
  };
  const clean = timed(() => rmSync(join(project, "dist"), { recursive: true }));
  const edit = (): void => appendFileSync(join(project, "part0.c"), "\n");
  const edited = median([0, 1, 2].map(() => timed(edit)));
  return {
    name: `Build ${SOURCES} sources, one changed`,
    measured: `${(edited / clean).toFixed(2)}× a clean build (${edited.toFixed(0)} / ${clean.toFixed(0)} ms)`,
  };
}

export const suite: Suite = (folder) => {
  for (const name of ["firefly", "sprite-kit"]) {
    cpSync(packagePath("examples", name), join(folder, name), { recursive: true });
  }
  const large = join(folder, "large");
  writeLargeProject(large);
  return [
    unchanged("the firefly example", join(folder, "firefly")),
    unchanged(`${SOURCES} sources`, large),
    oneEdit(large),
  ];
};
