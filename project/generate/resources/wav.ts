import { clamp } from "../../../support/clamp.ts";
import { AkiraError } from "../../../support/errors.ts";

export interface Sound {
  /** Samples a second. */
  readonly rate: number;
  /** The mean of all channels. */
  readonly samples: Int16Array;
}

const PCM = 1;
const FLOAT = 3;
const EXTENSIBLE = 0xfffe;
const RIFF_HEADER_BYTES = 12;
const CHUNK_HEADER_BYTES = 8;

/** Functions that read one sample and scale it to 16 bits, keyed by encoding and bits. */
const READERS: Record<string, (data: Buffer, at: number) => number> = {
  [`${PCM} 8`]: (data, at) => (data.readUInt8(at) - 128) * 256,
  [`${PCM} 16`]: (data, at) => data.readInt16LE(at),
  [`${PCM} 24`]: (data, at) => data.readInt16LE(at + 1),
  [`${PCM} 32`]: (data, at) => data.readInt16LE(at + 2),
  [`${FLOAT} 32`]: (data, at) => data.readFloatLE(at) * 32_768,
  [`${FLOAT} 64`]: (data, at) => data.readDoubleLE(at) * 32_768,
};

export function decodeWav(bytes: Buffer, file: string): Sound {
  const refuse = (cause: string): never => {
    throw new AkiraError(
      `${file} cannot be read as a WAV sound: ${cause}`,
      'Export it as 16-bit PCM, or link it unchanged with "data".',
    );
  };
  if (!/^RIFF.{4}WAVE$/s.test(bytes.toString("latin1", 0, RIFF_HEADER_BYTES))) {
    refuse("it does not start as one");
  }
  const format = chunkOf(bytes, "fmt ");
  const data = chunkOf(bytes, "data");
  if (!format || format.length < 16 || !data) {
    return refuse("its format or its samples are missing");
  }
  const tag = format.readUInt16LE(0);
  const encoding = tag === EXTENSIBLE && format.length >= 26 ? format.readUInt16LE(24) : tag;
  const channels = format.readUInt16LE(2);
  const bits = format.readUInt16LE(14);
  const read = READERS[`${encoding} ${bits}`];
  if (!read || channels === 0) return refuse("it is compressed, or has no channel");

  const sampleBytes = bits / 8;
  const samples = new Int16Array(Math.floor(data.length / sampleBytes / channels)).map(
    (_, frame) => {
      let sum = 0;
      for (let channel = 0; channel < channels; channel++) {
        sum += read(data, (frame * channels + channel) * sampleBytes);
      }
      return clamp(Math.round(sum / channels), -32_768, 32_767);
    },
  );
  return { rate: format.readUInt32LE(4), samples };
}

/** Finds a chunk. A recorder that was writing to a pipe leaves a length that runs past the end. */
function chunkOf(bytes: Buffer, id: string): Buffer | undefined {
  for (let at = RIFF_HEADER_BYTES; at + CHUNK_HEADER_BYTES <= bytes.length; ) {
    const length = bytes.readUInt32LE(at + 4);
    const start = at + CHUNK_HEADER_BYTES;
    if (bytes.toString("latin1", at, at + 4) === id) return bytes.subarray(start, start + length);
    at = start + length + (length % 2);
  }
  return undefined;
}
