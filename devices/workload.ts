import { DEFAULT_TIMING, type Hardware, type Timing } from "./hardware.ts";

/** CPU cycles for the firmware's own code. They are estimates from its source, and were not measured. */
export const CYCLES = {
  /** WAMR's call of a native function, with the check of its capability. */
  hostCall: 300,
  /** One pixel, or the start of a fill: the firmware fetches the display's size for each. */
  plot: 60,
  /** Each pixel of a fill. The frame buffer is in PSRAM, which takes about 40 MB/s. */
  fill: 12,
  /** Each pixel of an image, which is read as well as written. */
  copy: 24,
  /** Each byte of `memcpy`, `memmove` or `memset`. */
  byte: 2,
  /**
   * Each step of an inference with the reference kernels. Espressif's esp-tflite-micro gives 2,300 ms for
   * the 7.6 million of person detection, on an ESP32-S3 at 240 MHz.
   */
  inferenceStep: 72,
} as const;

/** Typical figures of serial NOR flash, such as the W25Q128. */
const FLASH = {
  pageBytes: 256,
  programMicros: 700,
  blockBytes: 4096,
  eraseMicros: 45_000,
} as const;
/** LittleFS keeps a file up to this size in its folder's record, and a larger one in blocks. */
const INLINE_FILE_BYTES = 64;
const BITS = { pixel: 16, i2cByte: 9, uartByte: 10 } as const;

/** What the board's firmware would have spent on an app's calls, since the runtime last collected it. */
export class Workload {
  readonly timing: Timing;
  cycles = 0;
  /** Time spent waiting for a bus or for flash. It stays whole, so that sums are exact in any order. */
  waitMicros = 0;
  flashBytes = 0;

  constructor(hardware: Hardware) {
    this.timing = { ...DEFAULT_TIMING, ...hardware.timing };
  }

  clear(): void {
    this.cycles = this.waitMicros = this.flashBytes = 0;
  }

  /** How long the display's bus takes for that many pixels. */
  displayMicros(pixels: number): number {
    return Math.ceil((pixels * BITS.pixel * 1e6) / this.timing.displayHz);
  }

  /** `bytes` includes the addresses and the register. */
  i2cTransfer(bytes: number): void {
    this.waitMicros += Math.ceil((bytes * BITS.i2cByte * 1e6) / this.timing.i2cHz);
  }

  /** The firmware writes by polling, so the app waits for the wire. */
  uartWrite(bytes: number, baud: number): void {
    this.waitMicros += Math.ceil((bytes * BITS.uartByte * 1e6) / baud);
  }

  /** Each byte bears its share of a page's programming and of a block's erasure. */
  flashWrite(bytes: number): void {
    this.flashBytes += bytes;
    this.waitMicros += Math.ceil(
      bytes * (FLASH.programMicros / FLASH.pageBytes + FLASH.eraseMicros / FLASH.blockBytes),
    );
  }

  /** Makes a change last. LittleFS never writes a file's block in place, so it erases a fresh one. */
  flashCommit(fileBytes = 0): void {
    this.waitMicros +=
      FLASH.programMicros + (fileBytes > INLINE_FILE_BYTES ? FLASH.eraseMicros : 0);
  }
}
