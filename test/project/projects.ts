import { realpathSync } from "node:fs";
import { PNG } from "pngjs";
import { loadProject } from "../../project/load.ts";
import { formatConfig } from "../../project/print-config.ts";
import { scratch } from "../support/cli.ts";
import { launched } from "../support/guest.ts";
import { program } from "../support/needs.ts";

export const hasClang = program("clang") !== undefined && program("wasm-ld") !== undefined;

/** A folder of these files. A plain object is written as JSON. */
export function folderOf(files) {
  const written = Object.entries(files).map(([name, content]) => [
    name,
    content.constructor === Object ? JSON.stringify(content, null, 2) : content,
  ]);
  return realpathSync(scratch(Object.fromEntries(written)));
}

export function projectOf(settings, files = {}) {
  return folderOf({ "akira.json": { name: "app", ...settings }, ...files });
}

/** What `--print-config` shows, with the notes' messages beside it. */
export async function configOf(settings, files = {}, options = {}) {
  const project = await loadProject(projectOf(settings, files), { environment: {}, ...options });
  return {
    ...JSON.parse(formatConfig(project)),
    notes: project.notes.map(({ message }) => message),
  };
}

/** C whose `main` has this body, after `before`. */
export function mainOf(body, before = "") {
  return `#include <akira.h>\n#include <stdio.h>\n${before}\nint main(void) {\n${body}\nreturn 0;\n}\n`;
}

/** Builds a project and runs it to its end. */
export async function logsOf(folder, options = {}) {
  const device = await launched(folder, options);
  await device.run();
  return device.logs;
}

/** From rows of `0xRRGGBBAA`. */
export function pngOf(rows) {
  const png = new PNG({ width: rows[0].length, height: rows.length });
  for (const [at, pixel] of rows.flat().entries()) png.data.writeUInt32BE(pixel, at * 4);
  return PNG.sync.write(png);
}

/** Samples are 16-bit, with the channels interleaved. */
export function wavOf(samples, { rate = 8000, channels = 1 } = {}) {
  const header = Buffer.from("RIFF\0\0\0\0WAVELIST\x01\0\0\0x\0fmt \x10\0\0\0", "latin1");
  const format = Buffer.alloc(24);
  format.writeUInt16LE(1, 0);
  format.writeUInt16LE(channels, 2);
  format.writeUInt32LE(rate, 4);
  format.writeUInt16LE(16, 14);
  format.write("data", 16);
  format.writeUInt32LE(samples.length * 2, 20);
  return Buffer.concat([header, format, Buffer.from(Int16Array.from(samples).buffer)]);
}
