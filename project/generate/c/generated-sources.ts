/** The C that a build writes for itself. */
import { dirname, join } from "node:path";
import { isSource } from "../../match/modules.ts";
import { stemOf } from "../../match/targets.ts";
import { inC } from "../../merge/macros.ts";
import { isInside, isOurs, pathFrom } from "../../paths.ts";
import type { ConvertedResource, Job } from "../job.ts";

export const RESOURCE_SYMBOL = "akira_";

const BYTES_PER_LINE = 1000;
const OCTAL = Array.from({ length: 256 }, (_, byte) => `\\${byte.toString(8)}`);

/**
 * Returns the project's header. It is force-included, so it includes nothing: the app may bring
 * another SDK's header.
 */
export function projectHeader({ project, resources }: Job): string {
  const lines = [
    "/* Written by akira build from akira.json. */",
    "#pragma once",
    ...project.macros.map(
      ({ name, value }) => `#define ${name} ${inC(value).replace(/\r?\n/g, "\\\n")}`,
    ),
    ...resources.flatMap((resource) => [
      `extern const unsigned char ${symbolOf(resource)}[];`,
      `#define ${resource.macro} (${castOf(resource)}${symbolOf(resource)})`,
      ...resource.measures.map(([name, value]) => `#define ${name} (${value})`),
    ]),
  ];
  return `${lines.join("\n")}\n`;
}

/** Writes resources as string literals, which compile many times faster than lists, and end in a NUL. */
export function resourceSource(resources: readonly ConvertedResource[]): string {
  const definitions = resources.map((resource) => {
    const { bytes } = resource;
    const lines = Array.from(
      { length: Math.floor(bytes.length / BYTES_PER_LINE) + 1 },
      (_, line) => {
        const part = bytes.subarray(line * BYTES_PER_LINE, (line + 1) * BYTES_PER_LINE);
        return `"${Array.from(part, (byte) => OCTAL[byte]).join("")}"`;
      },
    );
    return `_Alignas(4) const unsigned char ${symbolOf(resource)}[] =\n${lines.join("\n")};\n`;
  });
  return definitions.join("");
}

/** Lets a header be included by its module's name, through a file of that name in `folder`. */
export function writeHeaderAliases({ project, record }: Job, folder: string): void {
  for (const module of project.modules.toReversed()) {
    const { name, path } = module;
    const alias = join(folder, `${name}.h`);
    if (isSource(module) || name === stemOf(path) || !isInside(folder, alias)) continue;
    record.write(alias, `#include "${isOurs(path) ? path : pathFrom(dirname(alias), path)}"\n`);
  }
}

function symbolOf({ macro }: ConvertedResource): string {
  return RESOURCE_SYMBOL + macro;
}

function castOf({ format }: ConvertedResource): string {
  return format === "rgb565" ? "(const unsigned short *)" : "";
}
