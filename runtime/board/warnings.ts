import { shortened } from "../../support/text.ts";
import type { EventOf } from "../events.ts";

/** An app controls part of some warnings' text, so its cap is lower: it cannot crowd out akira's own. */
const MAX_WARNINGS = { app: 200, host: 1000 } as const;
const MAX_LENGTH = 2000;

const OVERFLOW = {
  code: "too-many-warnings",
  message: "There are too many different warnings, so the rest are not shown",
  remedy: undefined,
} as const;

export type WarningSource = keyof typeof MAX_WARNINGS;

/** A board's warnings, each kept once. */
export class Warnings {
  readonly all: EventOf<"warning">[] = [];
  private readonly seen = new Set<string>();
  private hasOverflowed = false;

  /** Returns the warning to emit, or undefined if it is a repeat or past the cap. */
  add(warning: EventOf<"warning">, source: WarningSource): EventOf<"warning"> | undefined {
    const message = shortened(warning.message, MAX_LENGTH);
    if (this.seen.has(message)) return undefined;
    const isOver = this.seen.size >= MAX_WARNINGS[source];
    if (isOver && this.hasOverflowed) return undefined;
    this.hasOverflowed ||= isOver;
    const kept = isOver ? { ...warning, ...OVERFLOW } : { ...warning, message };
    this.seen.add(kept.message);
    this.all.push(kept);
    return kept;
  }
}
