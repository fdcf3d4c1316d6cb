import { screenSize } from "../../devices/hardware.ts";
import type { Rectangle } from "../../runtime/changes.ts";
import { type Call, type Command, entryOf, Failure, hex, orFail } from "../command.ts";
import { decimal, integer } from "../numbers.ts";

/** RGB565, in the order of the test pattern's bars. */
const COLOURS = {
  white: 0xffff,
  yellow: 0xffe0,
  cyan: 0x07ff,
  green: 0x07e0,
  magenta: 0xf81f,
  red: 0xf800,
  blue: 0x001f,
  black: 0,
};

/** Zephyr's `PIXEL_FORMAT_RGB_565`. */
const PIXEL_FORMAT = 16;
const SQUARE = 20;

const COLOUR_HINT = `Write an RGB565 number, or one of ${Object.keys(COLOURS).join(", ")}.`;

const colourOf = (call: Call, word = "black"): number =>
  entryOf(COLOURS, word) ?? integer(call, word, COLOUR_HINT) & 0xffff;
const shown = (colour: number): string => `0x${hex(colour, 4)}`;
const onDisplay = (work: Promise<void>): Promise<void> =>
  orFail(work, () => "No display configured");
const paint = ({ device }: Call, ...shapes: Rectangle[]): Promise<void> =>
  onDisplay(device.display.fill(shapes));

function wholeScreen({ device }: Call, colour: number): Rectangle {
  const { width, height } = screenSize(device.hardware);
  return [0, 0, width, height, colour];
}

function info({ device: { hardware }, print }: Call): void {
  if (!hardware.display) throw new Failure("Failed to get display capabilities: -19");
  const { width, height } = screenSize(hardware);
  print(
    "Display Information:",
    `  Resolution: ${width}x${height}`,
    `  Pixel format: ${PIXEL_FORMAT}`,
  );
  print(`  Orientation: ${hardware.display.rotation / 90}`, "  Screen info: 0x00");
  print("  Framebuffer: 0x3c000000", `  Size: ${width * height * 2} bytes`);
}

async function clear(call: Call, colour?: string): Promise<void> {
  await paint(call, wholeScreen(call, colourOf(call, colour)));
  call.print(`Display cleared to ${shown(colourOf(call, colour))}`);
}

async function fill(call: Call, ...words: string[]): Promise<void> {
  const [x = 0, y = 0, width = 0, height = 0] = words
    .slice(0, 4)
    .map((word) => decimal(call, word));
  const colour = colourOf(call, words[4]);
  await paint(call, [x, y, width, height, colour]);
  call.print(`Filled rectangle at (${x},${y}) ${width}x${height} with ${shown(colour)}`);
}

async function pixel(call: Call, ...words: string[]): Promise<void> {
  const [x = 0, y = 0] = words.slice(0, 2).map((word) => decimal(call, word));
  const colour = colourOf(call, words[2]);
  if (y >= 0) await paint(call, [x, y, 1, 1, colour]);
  call.print(`Set pixel (${x},${y}) to ${shown(colour)}`);
}

async function line(call: Call, ...words: string[]): Promise<void> {
  const { device, print } = call;
  const [x0 = 0, y0 = 0, x1 = 0, y1 = 0] = words.slice(0, 4).map((word) => decimal(call, word) | 0);
  await onDisplay(device.display.line([x0, y0, x1, y1, colourOf(call, words[4])]));
  print("Drew line");
}

async function test(call: Call): Promise<void> {
  const { width, height } = screenSize(call.device.hardware);
  const show = async (name: string, millis: number, shapes: Rectangle[]): Promise<void> => {
    await paint(call, ...shapes);
    call.print(`  ${name}`);
    await call.wait(millis);
  };
  call.print("Running display test pattern...");
  for (const name of ["red", "green", "blue", "white", "black"] as const) {
    await show(name.toUpperCase(), 500, [wholeScreen(call, COLOURS[name])]);
  }
  const bar = Math.floor(height / 8);
  await show(
    "Color bars",
    1000,
    Object.values(COLOURS).map((colour, row) => [0, row * bar, width, bar, colour]),
  );
  const squares: Rectangle[] = [];
  for (let y = 0; y < height; y += SQUARE) {
    for (let x = 0; x < width; x += SQUARE) {
      squares.push([x, y, SQUARE, SQUARE, ((x + y) / SQUARE) % 2 ? COLOURS.white : COLOURS.black]);
    }
  }
  await show("Checkerboard", 1000, squares);
  await paint(call, wholeScreen(call, COLOURS.black));
  call.print("Test complete");
}

async function flush(call: Call): Promise<void> {
  await paint(call);
  call.print("Framebuffer flushed to display");
}

async function brightness(call: Call, word: string): Promise<void> {
  const { device, print } = call;
  const percent = decimal(call, word);
  if (percent < 0 || percent > 100) throw new Failure("Brightness must be 0-100");
  await onDisplay(device.display.setBrightness(percent));
  print(`Brightness set to ${percent}%`);
}

async function blanking({ device, print }: Call, state: string): Promise<void> {
  if (state !== "on" && state !== "off") throw new Failure("Invalid argument. Use 'on' or 'off'");
  await onDisplay(device.display.setBlanked(state === "on"));
  print(`Display blanking ${state === "on" ? "enabled (screen off)" : "disabled (screen on)"}`);
}

/** Only replies, since no firmware can rotate the panel while it runs. */
function rotate(call: Call, word: string): void {
  const { say, print } = call;
  const turns = decimal(call, word);
  if (turns < 0 || turns > 3) throw new Failure(`Invalid rotation: ${turns} (must be 0-3)`);
  say("warning", "Runtime rotation not supported");
  print("To change rotation, set hardware.display.rotation in the board's akira.json");
}

export const display: Command = {
  help: "Display control commands",
  subcommands: {
    info: { help: "Show display information", takes: [0, 0], run: info },
    clear: { help: "Clear display [color]", takes: [0, 1], run: clear },
    fill: { help: "Fill rectangle <x> <y> <w> <h> <color>", takes: [5, 5], run: fill },
    pixel: { help: "Draw pixel <x> <y> <color>", takes: [3, 3], run: pixel },
    line: { help: "Draw line <x0> <y0> <x1> <y1> <color>", takes: [5, 5], run: line },
    test: { help: "Run display test pattern", takes: [0, 0], run: test },
    flush: { help: "Flush framebuffer to display", takes: [0, 0], run: flush },
    brightness: { help: "Set brightness <0-100>", takes: [1, 1], run: brightness },
    blanking: { help: "Control blanking <on|off>", takes: [1, 1], run: blanking },
    rotate: { help: "Set rotation <0|1|2|3> (0/90/180/270°)", takes: [1, 1], run: rotate },
  },
};
