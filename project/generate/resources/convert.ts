import { readFileLimited } from "../../../node/files.ts";
import type { RgbaImage } from "../../../node/png.ts";
import { macroName } from "../../merge/macros.ts";
import { shownPath } from "../../paths.ts";
import type { Resource } from "../../types.ts";
import { MAX_INPUT_BYTES } from "../assets.ts";
import type { ConvertedResource } from "../job.ts";
import type { BuildRecord } from "../record.ts";
import { encodeAdpcm } from "./adpcm.ts";
import { decodeImage } from "./images.ts";
import { PIXEL_FORMATS, rotate } from "./pixels.ts";
import { decodeWav } from "./wav.ts";

interface Conversion {
  readonly bytes: Uint8Array;
  readonly measures?: Readonly<Record<string, number>>;
}

export async function convertResources(record: BuildRecord): Promise<ConvertedResource[]> {
  const { data, resources, piped, rotation } = record.project;
  // The last decoded image. A PNG's planes are converted one after another, and share it.
  let last: { path: string; image: RgbaImage } | undefined;

  const convert = async ({ path, format }: Resource): Promise<Conversion> => {
    record.use(path);
    const file = shownPath(path);
    const bytes = readFileLimited(file, MAX_INPUT_BYTES);
    if (format === "raw") return { bytes };
    if (format === "adpcm") {
      const { samples, rate } = decodeWav(bytes, file);
      return { bytes: encodeAdpcm(samples), measures: { RATE: rate } };
    }
    if (last?.path !== path) {
      last = { path, image: rotate(await decodeImage(bytes, file), rotation) };
    }
    const { width, height } = last.image;
    return { bytes: PIXEL_FORMATS[format](last.image), measures: { WIDTH: width, HEIGHT: height } };
  };

  const converted: ConvertedResource[] = [];
  for (const resource of [...data, ...resources, ...piped.resources]) {
    const { bytes, measures } = await convert(resource);
    const macro = macroName("RES", resource.name);
    const named = Object.entries({ SIZE: bytes.length, ...measures }).map(
      ([suffix, value]) => [`${macro}_${suffix}`, value] as const,
    );
    converted.push({ ...resource, bytes, macro, measures: named });
  }
  return converted;
}
