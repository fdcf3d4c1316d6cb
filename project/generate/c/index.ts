/** C and C++, through clang and wasm-ld. */
import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { packagePath } from "../../../node/package.ts";
import { isSource, kindOf } from "../../match/modules.ts";
import { writeCompileCommands } from "../compile-commands.ts";
import type { Compiled, Job } from "../job.ts";
import { layOut } from "../layout.ts";
import { compile, type Unit } from "./compile.ts";
import { denialSource } from "./denials.ts";
import { ALIAS_FOLDER, BASE_FLAGS, flagsFor, PROJECT_HEADER } from "./flags.ts";
import { projectHeader, resourceSource, writeHeaderAliases } from "./generated-sources.ts";
import { withLibc } from "./libc.ts";
import { LinkError, link, STRIP_FLAGS } from "./link.ts";
import { Clang } from "./toolchain.ts";
import { wasiLibcOf } from "./wasi-libc.ts";

export async function buildC(job: Job): Promise<Compiled> {
  const { project, record, resources } = job;
  const clang = new Clang(project);
  const libc = wasiLibcOf(project.tools);
  record.write(join(record.folder, PROJECT_HEADER), projectHeader(job));
  writeHeaderAliases(job, join(record.folder, ALIAS_FOLDER));

  const sources = [...project.modules, ...project.piped.modules].filter(isSource);
  if (sources.some(({ path }) => kindOf(path) === "c++")) {
    sources.push({ name: "new", path: packagePath("sdk", "runtime", "new.cpp"), recipe: null });
  }
  const units: Unit[] = sources.map((source) => ({
    path: source.path,
    flags: flagsFor(source, job, libc),
    // Code for the device's small library may have its own `static int rand()`, which the whole one forbids.
    fallback: libc && flagsFor(source, job),
  }));
  writeCompileCommands(record, clang.command, units);
  if (resources.length > 0) units.push(generated("resources.c", resourceSource(resources), job));
  const objects = await inParallel(units, (unit) => compile(unit, clang, job));
  if (objects.some((object) => readFileSync(object).includes("__multi3"))) {
    const path = packagePath("sdk", "runtime", "multi3.c");
    const flags = flagsFor({ name: "multi3", path, recipe: null }, job);
    objects.push(await compile({ path, flags }, clang, job));
  }

  try {
    return await linkApp(objects, clang, job);
  } catch (error) {
    const wanted = error instanceof LinkError ? error.undefinedSymbols : [];
    if (!libc || wanted.length === 0) throw error;
    return linkApp(objects, clang, await withLibc(libc, objects, wanted, clang, job));
  }
}

function generated(name: string, source: string, { record }: Job): Unit {
  const path = join(record.folder, name);
  record.write(path, source);
  return { path, flags: [...BASE_FLAGS, "-Os", "-w"] };
}

async function linkApp(compiled: readonly string[], clang: Clang, job: Job): Promise<Compiled> {
  const { project } = job;
  const objects = [...compiled];
  if (project.denied.length > 0) {
    const draft = await link(objects, ["--no-demangle"], clang, { ...job, notes: [] });
    const stubs = denialSource(draft.wasm, project.denied);
    if (stubs) objects.push(await compile(generated("denied.c", stubs, job), clang, job));
  }
  const strip = project.analyses.length > 0 ? [] : STRIP_FLAGS[project.mode];
  return layOut(await link(objects, strip, clang, job), job);
}

/**
 * Runs one job for each core. After a failure no more start, and the earliest item's error is the
 * one thrown.
 */
async function inParallel<Item, Result>(
  items: readonly Item[],
  work: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const started: Promise<Result>[] = [];
  let failed = false;
  const lane = async (): Promise<void> => {
    while (!failed && started.length < items.length) {
      const result = work(items[started.length] as Item);
      started.push(result);
      await result.catch(() => {
        failed = true;
      });
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() }, lane));
  return Promise.all(started);
}
