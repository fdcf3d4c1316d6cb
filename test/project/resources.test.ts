import { crc32, deflateSync } from "node:zlib";
import jpeg from "jpeg-js";
import { GifWriter } from "omggif";
import { expect, test } from "vitest";
import { encodeAdpcm } from "../../project/generate/resources/adpcm.ts";
import { decodeImage } from "../../project/generate/resources/images.ts";
import { PIXEL_FORMATS } from "../../project/generate/resources/pixels.ts";
import { decodeWav } from "../../project/generate/resources/wav.ts";
import { pngOf, wavOf } from "./projects.ts";

const PALETTE = [0xff0000, 0x00ff00, 0x0000ff, 0xf8fcf8];
const PICTURE = [
  [0, 1, 2],
  [3, 0, 1],
  [2, 2, 3],
];
const RGB565 = PICTURE.flat().map((index) => [0xf800, 0x07e0, 0x001f, 0xffff][index]);

async function colours(bytes) {
  const converted = PIXEL_FORMATS.rgb565(await decodeImage(Buffer.from(bytes), "picture"));
  return [...new Uint16Array(Uint8Array.from(converted).buffer)];
}

function palettePng(depth) {
  const u32 = (value) => Buffer.from(value.toString(16).padStart(8, "0"), "hex");
  const chunk = (type, data) => {
    const body = Buffer.concat([Buffer.from(type), data]);
    return [u32(data.length), body, u32(crc32(body))];
  };
  const rows = PICTURE.flatMap((row) => {
    const bits = row.map((index) => index.toString(2).padStart(depth, "0")).join("");
    return [0, ...bits.match(/.{1,8}/g).map((byte) => Number.parseInt(byte.padEnd(8, "0"), 2))];
  });
  return Buffer.concat([
    Buffer.from("89504e470d0a1a0a", "hex"),
    ...chunk("IHDR", Buffer.concat([u32(3), u32(3), Buffer.of(depth, 3, 0, 0, 0)])),
    ...chunk("PLTE", Buffer.concat(PALETTE.map((colour) => u32(colour).subarray(1)))),
    ...chunk("IDAT", deflateSync(Buffer.from(rows))),
    ...chunk("IEND", Buffer.of()),
  ]);
}

test("one picture gives the same RGB565 from 2-, 4- and 8-bit palettes, RGBA and a GIF's first frame", async () => {
  const gif = Buffer.alloc(1000);
  const writer = new GifWriter(gif, 3, 3, { palette: PALETTE });
  writer.addFrame(0, 0, 3, 3, PICTURE.flat());
  writer.addFrame(0, 0, 3, 3, Array(9).fill(0));
  const rgba = pngOf(PICTURE.map((row) => row.map((index) => PALETTE[index] * 256 + 255)));
  for (const bytes of [...[2, 4, 8].map(palettePng), rgba, gif.subarray(0, writer.end())]) {
    expect(await colours(bytes)).toEqual(RGB565);
  }
});

test("a JPEG converts, whatever its file is called", async () => {
  const { data } = jpeg.encode(
    { width: 8, height: 8, data: Buffer.alloc(256, "fc0204ff", "hex") },
    100,
  );
  expect(await colours(data)).toEqual(Array(64).fill(0xf800));
});

test("a file that is no image or sound is refused by name", async () => {
  await expect(colours(Buffer.from("<svg/>"))).rejects.toThrow(
    /picture cannot be read as an image/,
  );
  expect(() => decodeWav(Buffer.from("ID3"), "song.wav")).toThrow(/song.wav cannot be read/);
});

test("a sound is encoded as Python's audioop encodes it, but low nibble first", () => {
  const tone = Array.from({ length: 40 }, (_, at) => Math.round(Math.sin(at / 2) * at * 800));
  const encoded = Buffer.from(encodeAdpcm(decodeWav(wavOf(tone), "tone.wav").samples));
  expect(encoded.toString("hex").replace(/(.)(.)/g, "$2$1")).toBe(
    "0777771fffd1353319ddbba1454228bcdba01453",
  );
});
