import { basename, extname } from "node:path";
import { PROJECT_FILE, shownPath } from "../paths.ts";
import type { Format, Project, Resource } from "../types.ts";
import { kindOf } from "./modules.ts";
import { extensionOf, type Match, type Matcher, nameOf } from "./targets.ts";

const PNG_PLANES: Record<string, Format> = { color: "rgb565", alpha: "alpha8", mask: "alpha4" };
const OTHER_IMAGES = [".jpg", ".jpeg", ".gif"];
const PASSED_OVER = [PROJECT_FILE, "package.json"];

export function matchResources(matcher: Matcher): Pick<Project, "resources" | "data"> {
  const files = new Map<string, string>();
  const distinct = (resources: Resource[], { place }: Match): Resource[] => {
    for (const { name, path } of resources) {
      const other = files.get(name);
      if (other !== undefined) {
        const cause = `${shownPath(other)} and ${shownPath(path)} are both named ${name}`;
        throw place.error(cause, 'Give one a target of its own, such as "other/*".');
      }
      files.set(name, path);
    }
    return resources;
  };
  const data = matcher
    .match("data")
    .flatMap((match) => distinct([untouched(nameOf(match), match.path)], match));
  const resources = matcher
    .match("resources", (path) => !kindOf(path) && !PASSED_OVER.includes(basename(path)))
    .flatMap((match) => distinct(convertedAs(match), match));
  return { resources, data };
}

/**
 * Returns the resources that one file becomes. A PNG becomes the one `plane`, or else its colour and
 * its alpha.
 */
export function resourcesOf(name: string, path: string, plane?: string): Resource[] {
  const extension = extensionOf(path);
  if (extension === ".wav") return [{ name: `${name}-audio`, path, format: "adpcm" }];
  if (OTHER_IMAGES.includes(extension)) return [{ name: `${name}-color`, path, format: "rgb565" }];
  if (extension !== ".png") return [untouched(name, path)];
  return Object.entries(PNG_PLANES)
    .filter(([each]) => (plane === undefined ? each !== "mask" : each === plane))
    .map(([each, format]) => ({ name: `${name}-${each}`, path, format }));
}

function convertedAs({ target, stem, path, place }: Match): Resource[] {
  const [, plain = target, plane] =
    /^(.*)\|-?(.*)$/s.exec(target) ?? /^(.*\*)-(color|alpha|mask)$/s.exec(target) ?? [];
  if (plane !== undefined && !Object.hasOwn(PNG_PLANES, plane)) {
    throw place.error(`there is no conversion '${plane}'`, "Use -color, -alpha or -mask.");
  }
  return resourcesOf(nameOf({ target: plain, stem }), path, plane);
}

function untouched(name: string, path: string): Resource {
  const extension = extname(path);
  return { name: name.endsWith(extension) ? name : name + extension, path, format: "raw" };
}
