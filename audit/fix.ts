import { isDeepStrictEqual } from "node:util";
import { rewriteCapabilities } from "../manifest/rewrite.ts";
import { writeFileAtomic } from "../support/files.ts";
import { leastGrant } from "./least-grant.ts";
import type { Profile } from "./profile.ts";
import type { Fix } from "./types.ts";

/** Writes the least grant where the manifest lives. A manifest that is right is left untouched. */
export function fixManifest(profile: Profile): Fix | undefined {
  const { app } = profile;
  const hasManifest = app.source !== "default";
  const before = hasManifest ? app.manifest.capabilities : [];
  const after = leastGrant(profile);
  if (hasManifest && isDeepStrictEqual(before, after)) return undefined;
  const { file, bytes } = rewriteCapabilities(app, after);
  writeFileAtomic(file, bytes);
  return { file, before, after };
}
