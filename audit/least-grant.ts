import { spell } from "../capabilities/catalogue.ts";
import { grantFor } from "../capabilities/grant.ts";
import { expand } from "../capabilities/names.ts";
import { unique } from "../support/lists.ts";
import type { Profile } from "./profile.ts";

/**
 * Returns the shortest list of capabilities that the code works with, in the manifest's own order
 * and spelling. One that the app only may need is kept if it is granted, and never added.
 */
export function leastGrant({ app, granted, required, needed, nameOf }: Profile): string[] {
  const wanted = [...needed].filter((each) => required.has(each) || granted.has(each));
  const allowed = grantFor(wanted.map(nameOf));
  const written = app.source === "default" ? [] : unique(app.manifest.capabilities);
  const names = written.flatMap((name) => {
    const grants = expand(name);
    // A name that this host does not know may mean something to a newer firmware.
    if (grants === undefined || grants.length === 0) return [name];
    const used = grants.filter((each) => wanted.includes(each));
    const isExact = used.length > 0 && grants.every((each) => allowed.has(each));
    return isExact ? [name] : used.map(nameOf);
  });
  const covered = grantFor(names);
  const added = wanted.filter((each) => !covered.has(each));
  return unique([...names, ...added.map((each) => spell(each, app.dialect))]);
}
