import { existsSync, rmSync } from "node:fs";
import { type Size, screenSize } from "../../devices/hardware.ts";
import { writeFileAtomic } from "../../node/files.ts";
import type { Bitmap } from "../../runtime/bitmap.ts";
import { DEFAULT_WAIT } from "../../runtime/device.ts";
import type { Screen } from "../../runtime/screen.ts";
import { AkiraError } from "../../support/errors.ts";
import {
  type Check,
  converted,
  either,
  fields,
  listOf,
  refuse,
  text,
  whole,
} from "../../support/shape.ts";
import { counted } from "../../support/text.ts";
import { toMicros } from "../../support/units.ts";
import {
  differenceImage,
  differenceOf,
  placed,
  type Region,
  readScreen,
} from "../screen-compare.ts";
import { ExpectationFailed, type StepContext } from "../step-context.ts";
import { step, WAITS } from "./define.ts";

/** A screen that has stopped changing by then was only catching up; any other is an animation. */
const SETTLE_MICROS = 1_000_000;

const pixels = whole(0, 2 ** 24);

const region: Check<Region> = converted(
  either(
    listOf(pixels, 4),
    fields({ x: pixels, y: pixels, width: pixels, height: pixels }, "x", "y", "width", "height"),
  ),
  (value, where) => {
    if (!Array.isArray(value)) return value;
    const [x = 0, y = 0, width = 0, height] = value;
    return height === undefined
      ? refuse(where, value, "[x, y, width, height]")
      : { x, y, width, height };
  },
);

/** Reads a tolerance as a function from an area to how many of its pixels may differ. */
const tolerance: Check<(area: number) => number> = converted(
  either(text, pixels),
  (value, where) => {
    if (typeof value === "number") return () => value;
    const percent = Number(/^(\d+(?:\.\d+)?) ?%$/.exec(value)?.[1]);
    return percent < 100
      ? (area) => (area * percent) / 100
      : refuse(where, value, "a count of pixels, or a share such as 1%");
  },
);

interface Comparison {
  readonly path: string;
  readonly area: Region;
  readonly allowed: number;
  readonly within: number;
}

export const expectScreen = step({
  name: "expect-screen",
  doc: "Waits for a frame that equals this PNG image. `akira test --update` writes it.",
  value: text,
  options: { ...WAITS, region, tolerance },
  prepare(file, options, { hardware, pathOf, warn }) {
    const size = screenSize(hardware);
    const area = options.region ?? { x: 0, y: 0, ...size };
    if (!/\.png$/i.test(file)) refuse("expect-screen", file, "the name of a .png file");
    if (
      area.width * area.height === 0 ||
      area.x + area.width > size.width ||
      area.y + area.height > size.height
    ) {
      throw new AkiraError(
        `The region is not on this board's screen of ${size.width} by ${size.height}`,
        "Give [x, y, width, height].",
      );
    }
    const allowed = options.tolerance?.(area.width * area.height) ?? 0;
    if (allowed >= area.width * area.height) {
      warn(
        "weak-expectation",
        "the tolerance covers every pixel, so any screen passes",
        "Lower it.",
      );
    }
    return (context) =>
      compare(context, {
        path: pathOf(file),
        area,
        allowed,
        within: options.within ?? toMicros(DEFAULT_WAIT),
      });
  },
});

/** Returns the expected screen, or else what is wrong with its file. */
async function readExpected({ path, area }: Comparison, size: Size): Promise<Bitmap | string> {
  if (!existsSync(path)) return "no such file";
  const image = await readScreen(path);
  if (image.width === size.width && image.height === size.height) return image;
  if (image.width === area.width && image.height === area.height) return placed(image, area, size);
  return `an image of ${image.width} by ${image.height}, for a screen of ${size.width} by ${size.height}`;
}

async function compare(context: StepContext, comparison: Comparison): Promise<void> {
  const { path, area, allowed, within } = comparison;
  const { device } = context;
  const expected = await readExpected(comparison, screenSize(device.hardware));
  const settled = device.clock.micros + SETTLE_MICROS;
  let [first, last] = [undefined, await device.screen()] as [Screen | undefined, Screen];
  let moving = false;
  const holds = async (): Promise<boolean> => {
    const screen = await device.screen();
    moving ||=
      first !== undefined &&
      device.clock.micros > settled &&
      differenceOf(screen, last, area).count > 0;
    last = screen;
    if (device.display.frames > 0) first ??= screen;
    return typeof expected !== "string" && differenceOf(screen, expected, area).count <= allowed;
  };
  const [actualPath, differencePath] = ["actual", "diff"].map((kind) =>
    path.replace(/\.png$/i, `.${kind}.png`),
  ) as [string, string];
  const held = await context.eventually(["frame"], holds, within);
  for (const stale of [actualPath, differencePath]) rmSync(stale, { force: true });
  if (held && device.display.frames === 0) {
    context.run.warn(
      "weak-expectation",
      `${path} matches, but only because the app has yet to show anything`,
      "Let it draw first, then run with --update.",
    );
  }
  if (held) return;
  const actual = (moving && first) || last;
  if (context.run.mayUpdate(path)) {
    await actual.save(path);
    throw new ImageUpdated();
  }
  await actual.save(actualPath);
  const remedy = `If ${actualPath} is right, run with --update.`;
  if (typeof expected === "string")
    throw new ExpectationFailed(`the screen in ${path}`, expected, remedy);
  writeFileAtomic(differencePath, await differenceImage(actual, expected, area).toPng());
  throw new ExpectationFailed(
    `the screen in ${path}`,
    describeDifference(actual, expected, area),
    `${differencePath} marks them. ${remedy}`,
    { pictures: { expected, seen: actual } },
  );
}

function describeDifference(actual: Screen, expected: Bitmap, area: Region): string {
  const { count, first = 0 } = differenceOf(actual, expected, area);
  const colour = ({ pixels: all }: Bitmap): string =>
    `0x${(all[first] ?? 0).toString(16).padStart(4, "0")}`;
  const place = `(${first % actual.width}, ${Math.floor(first / actual.width)})`;
  return `${counted(count, "pixel")} differ; the first, at ${place}, is ${colour(actual)} and not ${colour(expected)}`;
}

/** The wait for the old image has used up app time, so the scenario must start again. */
export class ImageUpdated extends Error {}
