import type { App } from "../../manifest/types.ts";
import type { BoardPlan } from "../../runtime/boot.ts";
import { coreOf } from "../../runtime/load/core.ts";
import { AkiraError } from "../../support/errors.ts";
import { listed, printable } from "../../support/text.ts";
import { LineTable } from "../../wasm/dwarf/line-table.ts";
import { warn } from "../terminal.ts";

export interface Choice {
  readonly app: App;
  /** The index of its board. */
  readonly board: number;
}

/** An app that is on several boards is named `NAME@N`, where N counts the boards from 1. */
export function chooseApp(boards: readonly BoardPlan[], wanted: string | undefined): Choice {
  const all = boards.flatMap(({ apps, installed = [] }, board) =>
    [...apps, ...installed].map((app) => ({ app, board })),
  );
  const names = all.map(({ app: { manifest }, board }) => {
    const isShared = all.filter(({ app }) => app.manifest.name === manifest.name).length > 1;
    return isShared ? `${manifest.name}@${board + 1}` : manifest.name;
  });
  const chosen = all[wanted === undefined && all.length === 1 ? 0 : names.indexOf(wanted ?? "")];
  if (!chosen) {
    throw new AkiraError(
      wanted === undefined ? "There are several apps" : `There is no app '${printable(wanted)}'`,
      `Choose the one to debug with --app: ${printable(listed(names, "or"))}.`,
    );
  }
  if (new LineTable(coreOf(chosen.app).wasm).isEmpty) {
    warn(
      `${printable(chosen.app.file)} has no DWARF, so LLDB will show neither lines nor variables`,
      "Build C with -O0 -g, or Rust with debug = true, and do not strip the module.",
    );
  }
  return chosen;
}
