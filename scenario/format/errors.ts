import type { Diagnostic } from "../../manifest/types.ts";
import { AkiraError } from "../../support/errors.ts";
import { printable } from "../../support/text.ts";

/** A scenario that cannot be run, with everything that is wrong with it. */
export class ScenarioError extends AkiraError {
  override readonly name = "ScenarioError";

  constructor(readonly faults: readonly Diagnostic[]) {
    super(faults.map(describeFault).join("\n"));
  }
}

function describeFault({ file, line, message, remedy }: Diagnostic): string {
  const place = printable(line === undefined ? file : `${file}:${line}`);
  return `${place}: ${message}${remedy ? `\n${remedy.replace(/^/gm, "  ")}` : ""}`;
}
