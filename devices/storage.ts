import type { Volume } from "./sim/console/files/volume.ts";

export type SettingValues = ReadonlyMap<string, Uint8Array>;

/** Where one board's files and settings outlast a run: a data folder, or a browser's storage. */
export interface Storage {
  /** Returns where a file of the volume is, for messages. */
  locate(...path: string[]): string;
  /** `onFailure` is called with the cause of each failure that an app sees only as an error code. */
  openVolume(onFailure: (message: string, remedy?: string) => void): Volume;
  loadSettings(): SettingValues;
  /** Throws an `AkiraError` if they could not be kept. */
  saveSettings(values: SettingValues): void;
}
