import { isDeepStrictEqual } from "node:util";
import { MAX_APP_BYTES } from "../manifest/module-file.ts";
import { rewriteCapabilities } from "../manifest/rewrite.ts";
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
  writeFileAtomic(file, bytes);
  // The capability names decide a JSON file's dialect, and so its default quota and its rules.
  try {
    let profile = await readAgain();
    const quota = app.manifest.memory_quota;
    if (file !== app.file && quota > 0 && profile.app.manifest.memory_quota === 0) {
      writeFileAtomic(file, withQuota(bytes, quota));
      profile = await readAgain();
    }
    return { fix: { file, before, after }, profile };
  } catch (error) {
    if (!original || !(error instanceof AkiraError)) throw error;
    writeFileAtomic(file, original);
    throw new AkiraError(
      `${file} is unchanged, since it would be refused with the capabilities [${after.join(", ")}]:\n${error.message}`,
      error.remedy,
    );
  }
}

/** Inserts the quota before `capabilities`, spaced as that key is. */
function withQuota(bytes: Uint8Array, quota: number): Uint8Array {
  const decoded = decodeText(bytes);
  const { text } = decoded;
  const at = nodesOf(text, "capabilities")[0]?.parent?.offset;
  if (at === undefined) return bytes;
  const gap = /\r?\n[ \t]*$/.exec(text.slice(0, at))?.[0] ?? " ";
  const entry = `"memory_quota": ${quota},${gap}`;
  return encodeText({ ...decoded, text: text.slice(0, at) + entry + text.slice(at) });
}
