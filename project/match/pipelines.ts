/** Which files go into each output of the asset pipelines. */
import { basename, extname, join, resolve } from "node:path";
import { isInside, pathFrom } from "../paths.ts";
import { itemsOf, type Place, type Written } from "../read/place.ts";
import type { Layer, Reading } from "../read/read.ts";
import { type AssetSettings, isList } from "../read/settings.ts";
import type { Asset, AssetInput, Project } from "../types.ts";
import { Dependencies } from "./dependencies.ts";
import type { Folders } from "./folders.ts";
import { globTest } from "./globs.ts";
import { kindOf, type RecipeFor } from "./modules.ts";
import { Inputs } from "./pipeline-inputs.ts";
import { resourcesOf } from "./resources.ts";

interface WrittenAsset extends AssetSettings {
  readonly place: Place;
  /** The folder that the asset's `files` are relative to. */
  readonly source: string;
}

interface Pipeline {
  pattern: string;
  readonly assets: Map<string, WrittenAsset>;
}

export interface PipelinePaths {
  readonly dist: string;
  readonly packageJson: string;
}

export function matchPipelines(reading: Reading, folders: Folders, paths: PipelinePaths): Asset[] {
  const pipelines = mergePipelines(reading);
  if (pipelines.size === 0) return [];
  const dependencies = new Dependencies(reading, paths.packageJson);
  return [...pipelines].flatMap(([type, { pattern, assets }]) => {
    const fits = globTest(pattern);
    const named = new Set([...assets.values()].flatMap(({ npm }) => npm ?? []));
    return [...assets].flatMap(([name, asset]): Asset[] => {
      const { place, npm, main, link = true } = asset;
      const isFolder = name.endsWith("/") || !name.includes(".");
      const output = resolve(join(paths.dist, type, name));
      if (!isInside(paths.dist, output)) {
        throw place.error(
          "this output lies outside the dist folder",
          "Take the .. out of its name.",
        );
      }
      if (!isFolder && !fits(basename(name))) {
        const remedy = "Rename it, or widen the pattern.";
        reading.notes.push(
          place.note("file-dropped", `it is dropped: its name fails '${pattern}'`, remedy),
        );
        return [];
      }
      const unnamed = main && npm === undefined ? dependencies.names : [];
      const packages = itemsOf(npm ?? unnamed.filter((each) => !named.has(each)), place.at("npm"));
      const inputs = new Inputs(reading, folders);
      const order = ({ value }: Written): number => dependencies.names.indexOf(value);
      for (const each of packages.sort((a, b) => order(a) - order(b))) {
        inputs.takePackage(dependencies.contentsOf(each), fits);
      }
      inputs.takeWritten(itemsOf(asset.vendor, place.at("vendor")), place.folder, true);
      inputs.takeWritten(itemsOf(asset.files, place.at("files")), asset.source, false);
      return [{ type, name, output, isFolder, link, inputs: inputs.list(isFolder, place) }];
    });
  });
}

/** Returns each file that an asset writes, with the inputs that make it. */
export function outputsOf({ isFolder, output, inputs }: Asset): [string, readonly AssetInput[]][] {
  return isFolder
    ? inputs.map((input) => [join(output, input.below), [input]])
    : [[output, inputs]];
}

/** C outputs are compiled, and the rest are resources named by their paths below `dist`. */
export function pipedOf(
  assets: readonly Asset[],
  dist: string,
  recipeFor: RecipeFor,
): Project["piped"] {
  const outputs = assets
    .filter(({ link }) => link)
    .flatMap(outputsOf)
    .map(([path, inputs]) => ({
      name: pathFrom(dist, path.slice(0, path.length - extname(path).length)),
      path,
      isForeign: inputs.every(({ isForeign }) => isForeign),
    }));
  return {
    modules: outputs
      .filter(({ path }) => isC(path))
      .map((output) => ({ ...output, recipe: recipeFor(output.path) })),
    resources: outputs.flatMap(({ name, path }) => (isC(path) ? [] : resourcesOf(name, path))),
  };
}

export function isC(path: string): boolean {
  return /^(c|c\+\+|header)$/.test(kindOf(path) ?? "");
}

function mergePipelines({ layers, notes, variables }: Reading): Map<string, Pipeline> {
  const pipelines = new Map<string, Pipeline>();
  const sourceOf = ({ place }: Layer): string => {
    const { paths } =
      layers.findLast(
        (each) => each.place.file === place.file && each.settings.config?.paths?.source,
      )?.settings.config ?? {};
    return variables.resolve({ value: paths?.source ?? "assets/", place });
  };
  for (const layer of layers) {
    for (const [type, written] of Object.entries(layer.settings.resources ?? {})) {
      if (isList(written)) continue;
      const pipeline = pipelines.get(type) ?? { pattern: "*", assets: new Map() };
      pipelines.set(type, pipeline);
      pipeline.pattern = written.pattern ?? pipeline.pattern;
      for (const [name, short] of Object.entries(written.assets)) {
        const asset: AssetSettings = isList(short) ? { files: short } : short;
        const place = layer.place.at("resources", type, "assets", name);
        if (asset.bower)
          notes.push(place.at("bower").note("key-renamed", "this is read as npm", "Rename it."));
        const source = asset.external ? place.folder : sourceOf(layer);
        pipeline.assets.set(name, { ...asset, npm: asset.npm ?? asset.bower, place, source });
      }
    }
  }
  return pipelines;
}
