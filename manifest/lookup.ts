/** Which manifest counts: the one given, the section, the sidecar or the default. Never a blend. */
import { grantFor } from "../capabilities/grant.ts";
import { listed } from "../support/text.ts";
import { ManifestError } from "./errors.ts";
import { defaultsFor } from "./fields.ts";
import { SECTION_NAMES } from "./sections.ts";
import { translateManifest } from "./translate.ts";
import type { App, FileWarning, Manifest } from "./types.ts";
import { type Circumstances, type ManifestText, validateManifest } from "./validate.ts";

export interface Candidate extends ManifestText {
  readonly source: Exclude<App["source"], "default">;
}

export type Choice = Omit<App, "file" | "wasm">;

/** Takes the first candidate. Under `lenient`, as on a device, an unusable one counts as absent. */
export function chooseManifest(
  file: string,
  candidates: readonly Candidate[],
  circumstances: Circumstances,
): Choice {
  const warnings: FileWarning[] = [];
  for (const [index, candidate] of candidates.entries()) {
    const { source } = candidate;
    const verdict = validateManifest(candidate, circumstances);
    const { manifest, dialect, syntax, faults } = verdict;
    warnings.push(...verdict.warnings);
    if (faults.length > 0 && (!circumstances.lenient || verdict.gated)) {
      throw new ManifestError(faults, { source, dialect, warnings });
    }
    const outcome = manifest ? "" : ", so the manifest is ignored";
    warnings.push(
      ...faults.map(
        (fault): FileWarning => ({
          code: "manifest-invalid",
          ...fault,
          message: fault.message + outcome,
        }),
      ),
    );
    if (manifest === undefined) continue;
    warnings.push(
      ...unreadSection(candidate, manifest, circumstances),
      ...candidates
        .slice(index + 1)
        .flatMap((other) => disagreement(candidate, manifest, other, circumstances)),
    );
    return { manifest, dialect, syntax, source, manifestFile: candidate.file, warnings };
  }
  const dialect = circumstances.importDialect ?? "documented";
  const manifest = { ...defaultsFor(dialect, circumstances.stem), capabilities: ["log", "time"] };
  return { manifest, dialect, syntax: "json", source: "default", manifestFile: file, warnings };
}

function unreadSection(
  { file, section }: Candidate,
  { capabilities }: Manifest,
  { importDialect }: Circumstances,
): FileWarning[] {
  const isUnread = section === SECTION_NAMES.documented && importDialect === "shipped";
  if (!isUnread || grantFor(capabilities).size === 0) return [];
  const message = `a device reads no section named ${section}, and would grant this app nothing`;
  return [
    {
      code: "manifest-section-unread",
      file,
      section,
      message,
      remedy: "Use `akira embed --dialect shipped`.",
    },
  ];
}

function disagreement(
  chosen: Candidate,
  manifest: Manifest,
  other: Candidate,
  circumstances: Circumstances,
): FileWarning[] {
  const found = validateManifest(other, { ...circumstances, stem: manifest.name });
  const { dialect = found.dialect } = chosen;
  const rival =
    found.manifest && dialect !== found.dialect
      ? translateManifest(found.manifest, dialect).manifest
      : found.manifest;
  const differences = rival ? differingFields(manifest, rival) : [];
  if (rival && differences.length === 0) return [];
  const loser =
    other.source === "embedded" ? `a further section, ${other.section},` : "the sidecar";
  const problem = rival ? `differs in ${listed(differences)}` : "is not a valid manifest";
  return [
    {
      code: "manifest-disagrees",
      file: other.file,
      section: other.section,
      message: `${loser} ${problem}; the embedded ${chosen.section} section wins`,
      remedy: "Use `akira embed` to bring the module up to date, or remove the other manifest.",
    },
  ];
}

/** Compares manifests by meaning: the order and the spelling of capabilities do not count. */
function differingFields(a: Manifest, b: Manifest): string[] {
  const meanings: Record<string, (manifest: Manifest) => unknown> = {
    name: ({ name }) => name,
    version: ({ version }) => version,
    capabilities: ({ capabilities }) => [...grantFor(capabilities)].sort(),
    memory_quota: ({ memory_quota }) => memory_quota,
    autostart: ({ autostart }) => autostart,
    priority: ({ priority }) => priority,
    network_policy: ({ network_policy }) => network_policy,
  };
  return Object.entries(meanings)
    .filter(([, meaning]) => JSON.stringify(meaning(a)) !== JSON.stringify(meaning(b)))
    .map(([field]) => field);
}
