export interface FileCoverage {
  /** A source file, or else a module that has no line information. */
  readonly path: string;
  /** Without them, each function stands on a line of its own: its position in the module. */
  readonly hasLines: boolean;
  /** Counts by line. */
  readonly lines: Map<number, number>;
  readonly functions: Map<string, { readonly line: number; calls: number }>;
  /** By line: for each branching instruction on it, the count of each way. */
  readonly branches: Map<number, number[][]>;
  /** By line and then by host function, how often the call failed. */
  readonly failures: Map<number, Map<string, number>>;
}
