/** Which of cargo's profiles a build uses, and what it changes there. */
import { joinSections, readSections } from "../../../wasm/sections.ts";
import type { Analysis, Mode, Project } from "../../types.ts";

type Settings = Readonly<Record<string, string | number | boolean>>;

/**
 * Every build has DWARF at first, since asking for it changes rustc's code. The SDK's crate gets none,
 * so that its code counts as the line of the app's that calls it.
 */
const USUAL: Settings = {
  debug: true,
  strip: false,
  "package.akira.debug": false,
  incremental: false,
};

const checks = (isOn: boolean): Settings => ({ "overflow-checks": isOn, "debug-assertions": isOn });

const ANALYSIS_SETTINGS: Record<Analysis, Settings> = {
  sanitize: checks(true),
  // Each check would be a branch that no test can take.
  coverage: { "opt-level": 0, ...checks(false) },
  profile: {},
  debug: { "opt-level": 0 },
  symbols: {},
};

/** The custom sections that each mode leaves out. */
const STRIPPED: Record<Mode, RegExp | undefined> = {
  release: /^(\.debug_.*|name|producers|target_features)$/,
  instrument: /^\.debug_/,
  debug: undefined,
};

export function profileFlags({ mode, analyses }: Project): string[] {
  const isUnoptimised =
    mode === "debug" || analyses.some((each) => "opt-level" in ANALYSIS_SETTINGS[each]);
  const profile = isUnoptimised ? "dev" : "release";
  // The sanitizer's checks stay when it runs with coverage.
  const inOrder = analyses.toReversed().map((analysis) => ANALYSIS_SETTINGS[analysis]);
  const settings: Settings = Object.assign({}, USUAL, ...inOrder);
  return [
    `--profile=${profile}`,
    ...Object.entries(settings).map(
      ([key, value]) => `--config=profile.${profile}.${key}=${JSON.stringify(value)}`,
    ),
  ];
}

export function stripped(wasm: Uint8Array, { mode, analyses }: Project): Uint8Array {
  const unwanted = STRIPPED[mode];
  if (!unwanted || analyses.length > 0) return wasm;
  const kept = readSections(wasm).filter(({ name = "" }) => !unwanted.test(name));
  return joinSections(
    wasm,
    kept.map(({ raw }) => raw),
  );
}
