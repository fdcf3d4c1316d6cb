import { rmSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { MAX_APP_BYTES } from "../manifest/module-file.ts";
import { rewriteCapabilities } from "../manifest/rewrite.ts";
import type { App } from "../manifest/types.ts";
import { nameable } from "../manifest/write.ts";
import { readFileLimited, writeFileAtomic } from "../node/files.ts";
import { AkiraError } from "../support/errors.ts";
import { nodesOf } from "../support/json-tree.ts";
import { decodeText, encodeText } from "../support/text.ts";
import { leastGrant } from "./least-grant.ts";
import type { Profile } from "./profile.ts";
import { projectLists } from "./project-grant.ts";
import type { Fix } from "./types.ts";

export interface Fixed {
  readonly fix: Fix;
  /** The profile of the rewritten app. */
  readonly profile: Profile;
}

/** Writes the least grant where the manifest lives. A manifest that is right is left untouched. */
export async function fixManifest(
  was: Profile,
  readAgain: () => Promise<Profile>,
): Promise<Fixed | undefined> {
  const { app } = was;
  const hasManifest = app.source !== "default";
  const { before, after } =
    app.project !== undefined
      ? projectLists(was)
      : { before: hasManifest ? app.manifest.capabilities : [], after: leastGrant(was) };
  if (hasManifest && isDeepStrictEqual(before, after)) return undefined;
  const { file, bytes } = rewriteCapabilities(app, after, (path) =>
    readFileLimited(path, MAX_APP_BYTES),
  );
  const original = hasManifest ? readFileLimited(file, MAX_APP_BYTES) : undefined;
  const attempts =
    file === app.file ? [bytes] : [bytes, ...pinsFor(app).map((pin) => withField(bytes, pin))];
  let refusal: AkiraError | undefined;
  for (const attempt of attempts) {
    writeFileAtomic(file, attempt);
    try {
      const profile = await readAgain();
      if (isOtherwiseSame(app, profile.app)) return { fix: { file, before, after }, profile };
    } catch (error) {
      if (!(error instanceof AkiraError)) throw error;
      refusal = error;
    }
  }
  if (original) writeFileAtomic(file, original);
  else rmSync(file);
  const outcome = refusal
    ? `it would be refused:\n${refusal.message}`
    : "more than its rights would change";
  throw new AkiraError(
    `${file} is unchanged, since with the capabilities [${after.join(", ")}] ${outcome}`,
    refusal?.remedy ?? "Edit it yourself.",
  );
}

type Field = readonly [key: string, value: string | number];

/** A separate file's names decide its dialect, and with that its default quota. Each of these fields may hold them. */
function pinsFor({ project, dialect, manifest }: App): Field[] {
  // A project's module has the dialect that its imports call for, whatever the project's own.
  return project === undefined
    ? [["dialect", dialect]]
    : [
        ["memory_quota", manifest.memory_quota],
        ["dialect", "shipped"],
      ];
}

function isOtherwiseSame(was: App, now: App): boolean {
  // An app without a manifest gets a name that can be written down.
  const rest = ({ dialect, manifest }: App): object => ({
    dialect,
    ...(was.source === "default" ? nameable(manifest) : manifest),
    capabilities: [],
  });
  return isDeepStrictEqual(rest(was), rest(now));
}

/** Inserts a field before `capabilities`, spaced as that key is. */
function withField(bytes: Uint8Array, [key, value]: Field): Uint8Array {
  const decoded = decodeText(bytes);
  const { text } = decoded;
  const inJson = nodesOf(text, "capabilities")[0]?.parent?.offset;
  const at = inJson ?? text.search(/^[ \t]*capabilities/im);
  if (at < 0) return bytes;
  const gap = /\r?\n[ \t]*$/.exec(text.slice(0, at))?.[0];
  const entry =
    inJson === undefined
      ? `${key}: ${value}${gap ?? "\n"}`
      : `"${key}": ${JSON.stringify(value)},${gap ?? " "}`;
  return encodeText({ ...decoded, text: text.slice(0, at) + entry + text.slice(at) });
}
