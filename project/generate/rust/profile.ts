/** Which of cargo's profiles a build uses, and what it changes there. */
import type { Analysis, Mode, Project } from "../../types.ts";

type Settings = Readonly<Record<string, string | number | boolean>>;

/** The SDK's crate gets none, so that its code counts as the line of the app's that calls it. */
const DWARF: Settings = { debug: true, strip: false, "package.akira.debug": false };
const checks = (isOn: boolean): Settings => ({ "overflow-checks": isOn, "debug-assertions": isOn });

const MODE_SETTINGS: Record<Mode, Settings> = {
  release: { strip: true },
  instrument: { strip: "debuginfo" },
  debug: DWARF,
};

/** They outrank the mode's. */
const ANALYSIS_SETTINGS: Record<Analysis, Settings> = {
  sanitize: { ...DWARF, ...checks(true) },
  // Each check would be a branch that no test can take.
  coverage: { ...DWARF, "opt-level": 0, ...checks(false) },
  profile: DWARF,
  debug: { ...DWARF, "opt-level": 0 },
  symbols: DWARF,
};

export function profileFlags({ mode, analyses }: Project): string[] {
  const isUnoptimised =
    mode === "debug" || analyses.some((each) => "opt-level" in ANALYSIS_SETTINGS[each]);
  const profile = isUnoptimised ? "dev" : "release";
  // The sanitizer's checks stay when it runs with coverage.
  const inOrder = analyses.toReversed().map((analysis) => ANALYSIS_SETTINGS[analysis]);
  const settings: Settings = Object.assign({ incremental: false }, MODE_SETTINGS[mode], ...inOrder);
  return [
    `--profile=${profile}`,
    ...Object.entries(settings).map(
      ([key, value]) => `--config=profile.${profile}.${key}=${JSON.stringify(value)}`,
    ),
  ];
}
