import { DetailedTrap } from "../detailed-trap.ts";
import type { BlockEvent } from "../events.ts";
import { MEMORY_FAULTS, type MemoryFault, type Moment } from "../heap/memory-fault.ts";
import type { Target } from "../instrument.ts";

export function eventAt({ micros, stack }: Moment, target: Target): BlockEvent {
  return { micros, stack: target.frames.stackAt(stack()) };
}

/** The trap that stops an app at a fault. */
export function trapFor({ kind, what, block, source }: MemoryFault, target: Target): DetailedTrap {
  return new DetailedTrap(`${kind}: ${what}`, MEMORY_FAULTS[kind], (report) => ({
    ...report,
    stack: report.stack.map((frame, depth) =>
      depth === 0 && source ? { ...frame, source } : frame,
    ),
    sanitizer: {
      kind,
      block: block && {
        address: block.address,
        size: block.size,
        allocated: block.allocatedAt && eventAt(block.allocatedAt, target),
        freed: block.freedAt && eventAt(block.freedAt, target),
      },
    },
  }));
}
