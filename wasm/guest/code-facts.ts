/** What a loader needs of the survey. It travels in a custom section, so a cached guest is not read again. */
import { decodeUtf8, encodeUtf8 } from "../../support/bytes.ts";
import { encodeCustomSection } from "../sections.ts";
import type { CodeSurvey } from "../wamr/survey.ts";

const SECTION_NAME = "akira.facts";

export type CodeFacts = Pick<CodeSurvey, "sizesMemory" | "readsSize" | "extensions">;

export function encodeCodeFacts({ sizesMemory, readsSize, extensions }: CodeFacts): Uint8Array {
  return encodeCustomSection(
    SECTION_NAME,
    encodeUtf8(JSON.stringify({ sizesMemory, readsSize, extensions })),
  );
}

/** @internal */
export function codeFactsOf(guest: WebAssembly.Module): CodeFacts {
  const [section] = WebAssembly.Module.customSections(guest, SECTION_NAME);
  return JSON.parse(decodeUtf8(new Uint8Array(section as ArrayBuffer)));
}
