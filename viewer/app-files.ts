import type { Device } from "../runtime/device.ts";
import type { StoredFile } from "./protocol.ts";

/** The limit on all the copies together. */
const MAX_KEPT_BYTES = 64 * 2 ** 20;

const keyOf = (app: string, path: string): string => `${app}\0${path}`;

/** Reads the apps' files for the page, and keeps copies for when the device has closed. */
export class AppFiles {
  private readonly kept = new Map<string, Uint8Array>();

  constructor(private readonly device: Device) {}

  /** Reading is no input, so it need not wait for an app that is stuck in a loop. */
  async read(app: string, path: string): Promise<Uint8Array> {
    return this.kept.get(keyOf(app, path)) ?? this.device.monitor.readAppFile(app, path);
  }

  /** Call it once the apps have stopped: without a data folder, their files go with the device. */
  async keep(files: readonly StoredFile[]): Promise<void> {
    let room = MAX_KEPT_BYTES;
    for (const { app, path, size } of files.toSorted((a, b) => a.size - b.size)) {
      room -= size;
      // A device that was closed from outside has nothing left to read.
      const bytes = room < 0 ? undefined : await this.read(app, path).catch(() => undefined);
      if (!bytes) return;
      this.kept.set(keyOf(app, path), bytes);
    }
  }
}
