import type { JsonFault, JsonPath } from "../support/json.ts";
import type { Position } from "../support/position.ts";
import type { App } from "./types.ts";

export interface Flaw extends Partial<Position> {
  /**
   * `unportable` and `misread` are both clear to a person, but a device drops the first and misreads
   * the second.
   */
  readonly kind: JsonFault["kind"] | "unportable" | "misread";
  readonly message: string;
  readonly remedy: string;
}

export interface WrittenManifest {
  readonly syntax: App["syntax"];
  /** Absent when the text cannot be understood. */
  readonly fields?: Readonly<Record<string, unknown>>;
  readonly flaws: readonly Flaw[];
  positionOf(path: JsonPath): Position | undefined;
  /** Returns a JSON number as it is written, since 1.10 is not the version 1.1. */
  numeralOf?(key: string): string;
}
