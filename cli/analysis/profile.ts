/** What `--profile` writes and prints. */
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { ESTIMATE_NOTE } from "../../runtime/describe-usage.ts";
import { formatCpuProfile } from "../../runtime/profiler/cpuprofile.ts";
import type { Profiler } from "../../runtime/profiler/profiler.ts";
import { printable, shortened } from "../../support/text.ts";
import { writeOutput } from "../run/write-output.ts";
import { note } from "../terminal.ts";
import { formatTable } from "./table.ts";

const FUNCTIONS_SHOWN = 10;
const MAX_NAME_LENGTH = 80;

export async function reportProfile({ profile }: Profiler, path: string): Promise<void> {
  if (!profile) return;
  await writeOutput(
    path,
    formatCpuProfile(profile, (file) => pathToFileURL(resolve(file)).href),
  );
  const millis = (micros: number): string => `${(micros / 1000).toFixed(1)} ms`;
  const rows = profile
    .functions()
    .slice(0, FUNCTIONS_SHOWN)
    .map(({ name, file, line, selfMicros, totalMicros }) => [
      millis(selfMicros),
      `${((100 * selfMicros) / profile.totalMicros).toFixed(1)}%`,
      millis(totalMicros),
      printable(shortened(name, MAX_NAME_LENGTH)),
      file === "" ? "host" : printable(line > 0 ? `${file}:${line}` : file),
    ]);
  note(`${formatTable([["Self", "", "Total", "Function"], ...rows], [0, 1, 2])}\n${ESTIMATE_NOTE}`);
}
