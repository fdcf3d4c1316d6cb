/** A project's least grant as its own file should list it, which is not as the build embeds it. */

import { grantFor } from "../capabilities/grant.ts";
import { isDocumentedName } from "../capabilities/names.ts";
import { translateNames } from "../manifest/translate.ts";
import { readJson } from "../node/files.ts";
import { unique } from "../support/lists.ts";
import { leastGrant } from "./least-grant.ts";
import type { Profile } from "./profile.ts";
import type { Fix } from "./types.ts";

/** Capabilities that libraries and platform blocks declare are neither copied nor removed. */
export function projectLists(profile: Profile): Omit<Fix, "file"> {
  const { app, granted } = profile;
  const { capabilities = [] } = readJson(app.manifestFile).value as {
    capabilities?: string | string[];
  };
  const before = [capabilities].flat();
  const least = leastGrant(profile);
  const embedded = (name: string): string[] => translateNames([name], app.dialect);
  const isWithin = (names: readonly string[], others: readonly string[]): boolean => {
    const grant = grantFor(others);
    return [...grantFor(names)].every((each) => grant.has(each));
  };
  const isExact = (name: string): boolean => isWithin(embedded(name), least);
  const kept = before.flatMap((name) =>
    isExact(name) ? [name] : least.filter((each) => isWithin([each], embedded(name))),
  );
  const missing = least.filter((name) => [...grantFor([name])].some((each) => !granted.has(each)));
  const isDocumented = before.length > 0 && before.every(isDocumentedName);
  const added = missing.flatMap((name) => {
    const documented = translateNames([name], "documented");
    return isDocumented && documented.every(isExact) ? documented : [name];
  });
  return { before, after: unique([...kept, ...added]) };
}
