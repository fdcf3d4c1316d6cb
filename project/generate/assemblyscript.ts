/** Compiles with the project's own `assemblyscript` package. */
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { unoptimised } from "../../node/compiler.ts";
import { packagePath } from "../../node/package.ts";
import { AkiraError } from "../../support/errors.ts";
import { decodeText } from "../../support/text.ts";
import { isSource } from "../match/modules.ts";
import { isFile, pathFrom, shownPath } from "../paths.ts";
import type { MacroValue, Mode, Module, Tools } from "../types.ts";
import { withEntry } from "./entry.ts";
import type { Compiled, Job } from "./job.ts";

/** The part of `assemblyscript/asc` that is used here. */
interface Asc {
  main(
    argv: string[],
    host: {
      readFile(name: string, folder: string): string | null;
      writeFile(name: string, content: Uint8Array | string): void;
      listFiles(): string[];
    },
  ): Promise<{ error: Error | null; stderr: { toString(): string } }>;
}

const MODE_FLAGS: Record<Mode, string[]> = {
  release: ["-Osize"],
  instrument: ["-Osize", "--debug"],
  debug: ["--debug"],
};

/** Where `import ... from "akira"` is looked up. No such folder exists: `readFile` answers for it. */
const LIBRARY = "akira-library";

/** The function that a failed check calls, and its file in `sdk/assemblyscript/`. */
const ABORT = "akira_abort";

/** Returns the folder of the project's own compiler. `source` names what needs it, for the error. */
export function findAssemblyScript({ assemblyScript }: Tools, source: string): string {
  if (assemblyScript !== undefined) return assemblyScript;
  throw new AkiraError(
    `${source} needs the AssemblyScript compiler, which is not installed`,
    "In the project's folder, run: npm install --save-dev assemblyscript",
  );
}

export async function buildAssemblyScript(job: Job): Promise<Compiled> {
  const { project, record, resources, notes } = job;
  const { folder, tools, mode, creation } = project;
  const { path } = project.modules.find(isSource) as Module;
  const compiler = findAssemblyScript(tools, shownPath(path));
  record.use(join(compiler, "package.json"));
  record.write(join(record.folder, "akira_project.ts"), projectModule(job));
  const read = (file: string): string | null => {
    if (!isFile(file)) return null;
    record.use(file);
    return decodeText(readFileSync(file)).text;
  };

  const logsAborts = !project.denied.includes("printf_native");
  let wasm: Uint8Array | undefined;
  const { error, stderr } = await runAsc(
    compiler,
    [
      ...[pathFrom(folder, path), "--outFile", "app.wasm", "--baseDir", folder, "--noColors"],
      ...[
        "--lib",
        LIBRARY,
        "--use",
        `abort=${logsAborts ? ABORT : ""}`,
        "--stackSize",
        String(creation.stack),
      ],
      ...MODE_FLAGS[mode === "release" && project.analyses.length > 0 ? "instrument" : mode],
    ],
    {
      listFiles: () => [`${ABORT}.ts`],
      readFile: (name, from) =>
        from.endsWith(LIBRARY)
          ? (read(join(record.folder, name)) ?? read(packagePath("sdk", "assemblyscript", name)))
          : read(resolve(folder, from, name)),
      writeFile: (_, content) => {
        if (typeof content !== "string") wasm = content;
      },
    },
  );
  const said = stderr.toString().trim();
  if (error || !wasm) {
    throw new AkiraError(`${shownPath(path)} does not compile:\n${said || error?.message}`);
  }
  for (const [, message = ""] of said.matchAll(/^WARNING (.*)/gm)) {
    notes.push({ code: "compiler", file: shownPath(path), message });
  }
  const portions = resources.map(({ name, bytes }) => [name, bytes.length] as const);
  return { wasm: withEntry(wasm, project), portions: async () => portions };
}

/** Optimising the compiler's own WebAssembly would take V8 longer than the whole build. */
function runAsc(folder: string, ...args: Parameters<Asc["main"]>): ReturnType<Asc["main"]> {
  return unoptimised(async () => {
    const url = pathToFileURL(join(folder, "dist", "asc.js"));
    const asc: Asc = await import(/* @vite-ignore */ url.href);
    return asc.main(...args);
  });
}

/** Returns the macros as constants. Each is lazy, so one that is never used costs nothing. */
function projectModule({ project, resources }: Job): string {
  const constants = [
    ...project.macros.map(({ name, value }) => [name, expression(value)]),
    ...resources.flatMap(({ macro, bytes, measures }) => [
      [macro, `memory.data<u8>([${bytes.join(",")},0], 4)`],
      ...measures,
    ]),
  ];
  return constants
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `@lazy export const ${name} = ${value};\n`)
    .join("");
}

/** Returns undefined for C text, which has no meaning in AssemblyScript. */
function expression(value: MacroValue): string | undefined {
  if (value === null || typeof value !== "object") return JSON.stringify(value ?? 0);
  if ("code" in value) return undefined;
  const items = value.map(expression);
  return items.includes(undefined) ? undefined : `[${items.join(", ")}]`;
}
