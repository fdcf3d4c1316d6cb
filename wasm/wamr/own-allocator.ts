import { importsOf, type Module } from "../module.ts";
import { signatureOf } from "../types.ts";

/** The exports that WAMR calls in place of its own heap. */
export interface OwnAllocator {
  readonly allocate: string;
  /** AssemblyScript's collector would take a block back unless this were called with it. */
  readonly pin?: string;
  readonly free: string;
}

export function ownAllocatorOf(module: Module): OwnAllocator | undefined {
  const imported = importsOf(module, "function").length;
  const find = (signature: string, ...names: string[]): string | undefined =>
    module.exports.find(({ name, kind, index }) => {
      const defined = kind === "function" && module.functions[index - imported];
      return defined && names.includes(name) && signatureOf(defined.type) === signature;
    })?.name;
  const free = find("(i)", "free", "__release", "__unpin");
  if (!free) return undefined;
  if (find("(i)i", "malloc")) return { allocate: "malloc", free };
  const pin = find("(i)i", "__retain", "__pin");
  return pin && find("(ii)i", "__new") ? { allocate: "__new", pin, free } : undefined;
}
