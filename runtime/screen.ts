import type { Panel } from "../devices/context.ts";
import { Bitmap } from "./bitmap.ts";
import type { Platform } from "./platform.ts";

/** A snapshot of the display: what the app last flushed. */
export class Screen extends Bitmap {
  readonly #platform: Platform;

  /** @internal */
  constructor({ width, height, pixels }: Panel, platform: Platform) {
    super(width, height, pixels.slice());
    this.#platform = platform;
  }

  /** Writes a PNG file. */
  async save(path: string): Promise<void> {
    this.#platform.writeFile(path, await this.toPng());
  }
}
