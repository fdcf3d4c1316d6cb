/** Whether an app fits its `creation` and its board. */

import { AkiraError } from "../../support/errors.ts";
import { formatBytes } from "../../support/units.ts";
import { decodeModule } from "../../wasm/decode.ts";
import { memoriesOf, PAGE_BYTES } from "../../wasm/module.ts";
import { readSections, SECTION, sizeWithoutDwarf } from "../../wasm/sections.ts";
import type { Project } from "../types.ts";
import type { Compiled, Portion } from "./job.ts";

const PORTIONS_SHOWN = 5;

export function pagesFor(bytes: number): number {
  return Math.ceil(bytes / PAGE_BYTES);
}

export function initialMemoryOf(wasm: Uint8Array): number {
  return (memoriesOf(decodeModule(wasm))[0]?.initial ?? 0) * PAGE_BYTES;
}

export async function checkFitsStatic(
  bytes: number,
  portions: Compiled["portions"],
  { creation, manifest }: Project,
): Promise<void> {
  if (creation.static === 0 || pagesFor(bytes) <= pagesFor(creation.static)) return;
  throw tooLarge(
    `${manifest.name} needs ${formatBytes(bytes)} of memory, and creation.static is ${formatBytes(creation.static)}`,
    await portions(),
  );
}

export async function checkFitsBoard(
  { wasm, portions }: Compiled,
  project: Project,
): Promise<void> {
  const { board, hardware, manifest, creation } = project;
  const { heap, appSize } = hardware.memory;
  const memory = initialMemoryOf(wasm);
  await checkFitsStatic(memory, portions, project);
  if (memory > heap) {
    throw tooLarge(
      `${manifest.name} needs ${formatBytes(memory)} of memory, and ${board.id} has ${formatBytes(heap)} (hardware.memory.heap)`,
      [...(await portions()), ["creation.static", creation.static]],
    );
  }
  // A debug build is still of use here. A run warns of its whole size, and a deploy refuses it.
  const size = sizeWithoutDwarf(wasm);
  if (size > appSize) {
    throw tooLarge(
      `${manifest.name} is ${formatBytes(size)}, and ${board.id} takes ${formatBytes(appSize)} (hardware.memory.appSize)`,
      readSections(wasm).map(({ id, name, raw }) => [name ?? sectionName(id), raw.length]),
    );
  }
}

export function tooLarge(message: string, portions: readonly Portion[]): AkiraError {
  const largest = portions
    .filter(([, bytes]) => bytes > 0)
    .sort(([, a], [, b]) => b - a)
    .slice(0, PORTIONS_SHOWN)
    .map(([name, bytes]) => `${formatBytes(bytes).padStart(11)}  ${name}`);
  const advice = "Shrink it, or raise the limit.";
  return new AkiraError(
    message,
    largest.length > 0 ? [`${advice} Its largest parts:`, ...largest].join("\n") : advice,
  );
}

function sectionName(id: number): string {
  return Object.entries(SECTION).find(([, each]) => each === id)?.[0] ?? `section ${id}`;
}
