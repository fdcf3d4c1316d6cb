/** The ways in which an app misuses its memory, in the words of AddressSanitizer where it has some. */
import { counted } from "../../support/text.ts";

/** Each kind, and its remedy. */
export const MEMORY_FAULTS = {
  "heap-buffer-overflow":
    "Check the index or the length against the block's size, and leave room for a string's NUL.",
  "heap-use-after-free":
    "Free the block after its last use. After realloc, use only the pointer that it returns.",
  "double-free": "Free each block once, and set the pointer to NULL.",
  "bad-free": "Free only the very pointer that malloc or mem_alloc returned.",
  "two-allocators": "Use the host's malloc or the app's own, and not both.",
  "null-dereference": "Check the pointer first. malloc and mem_alloc return NULL when they fail.",
  "stack-overflow":
    'Raise creation.stack in akira.json, as in "creation": { "stack": 16384 }, or look for runaway recursion.',
  "wild-access": "Look for a pointer that was never set, or a bad index.",
  "undefined-behaviour":
    "An optimised build may do anything here, so mend it even if it seems to work.",
} as const;

export type FaultKind = keyof typeof MEMORY_FAULTS;

/** When a block was allocated or freed. `stack` returns offsets in the module, innermost first. */
export interface Moment {
  readonly micros: number;
  readonly stack: () => readonly number[];
}

export interface HeapBlock {
  readonly address: number;
  readonly size: number;
  /** The address that the allocator gave. The sanitizer moves the block elsewhere. */
  readonly placed: number;
  isFreed: boolean;
  /** Only the sanitizer keeps these. */
  allocatedAt?: Moment;
  freedAt?: Moment;
}

export interface MemoryFault {
  readonly kind: FaultKind;
  /** What happened, as a clause. */
  readonly what: string;
  readonly block?: HeapBlock;
  /** `file:line`, where the app's own check has given it. */
  readonly source?: string;
}

export function hexAddress(address: number): string {
  return `0x${address.toString(16)}`;
}

/** `access` is such as "a write" or "strcpy's access". It must lie outside the block, or the block be freed. */
export function faultNear(
  block: HeapBlock,
  access: string,
  start: number,
  length: number,
): MemoryFault {
  const subject = `${access} of ${counted(length, "byte")} at ${hexAddress(start)}`;
  const named = `${block.isFreed ? "a freed" : "a"} block of ${counted(block.size, "byte")}`;
  const end = block.address + block.size;
  const bytes = (count: number): string => counted(count, "byte");
  const kind = "heap-buffer-overflow";
  if (start < block.address)
    return {
      kind,
      block,
      what: `${subject} starts ${bytes(block.address - start)} before ${named}`,
    };
  if (start >= end)
    return { kind, block, what: `${subject} starts ${bytes(start - end)} after ${named}` };
  if (!block.isFreed)
    return { kind, block, what: `${subject} runs ${bytes(start + length - end)} past ${named}` };
  return {
    kind: "heap-use-after-free",
    block,
    what: `${subject} is ${bytes(start - block.address)} into ${named}`,
  };
}

export const TWO_ALLOCATORS: MemoryFault = {
  kind: "two-allocators",
  what: "two allocators share the memory: the app's own uses the heap that the host's malloc and mem_alloc give out",
};
