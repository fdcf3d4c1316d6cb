import { posix } from "node:path";
import { entryOf } from "../command.ts";
import type { Shell } from "../shell.ts";

/** Returns the completions of the last word of `typed`. A folder's ends in `/`. */
export async function completions(shell: Shell, typed: string): Promise<string[]> {
  const words = typed.trimStart().split(/\s+/);
  const partial = words.pop() ?? "";
  return (await choicesAfter(shell, words, partial)).filter((word) => word.startsWith(partial));
}

async function choicesAfter(
  shell: Shell,
  [first, second, ...rest]: string[],
  partial: string,
): Promise<string[]> {
  if (first === undefined) return Object.keys(shell.commands);
  const { subcommands = {} } = entryOf(shell.commands, first) ?? {};
  if (second === undefined) return Object.keys(subcommands);
  const kind = rest.length === 0 && entryOf(subcommands, second)?.completes;
  const { device, files } = shell.system;
  if (kind === "app") return (await device.apps.list()).map(({ name }) => name);
  if (kind !== "path") return [];
  const folder = partial.slice(0, partial.lastIndexOf("/") + 1);
  const entries = await files.list(posix.resolve(shell.session.folder, folder)).catch(() => []);
  return entries.map(({ name, kind }) => `${folder}${name}${kind === "folder" ? "/" : ""}`);
}

export function commonStart([first = "", ...others]: readonly string[]): string {
  let start = first;
  while (others.some((word) => !word.startsWith(start))) start = start.slice(0, -1);
  return start;
}
