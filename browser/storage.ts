import { MemoryVolume } from "../devices/sim/console/files/memory-volume.ts";
import type { Volume } from "../devices/sim/console/files/volume.ts";
import type { SettingValues } from "../devices/storage.ts";
import type { OpenStorage } from "../runtime/platform.ts";
import { messageOf } from "../support/errors.ts";
import { formatData, parseData } from "./stored-data.ts";

/** Saving rewrites everything, so changes are gathered for this long. Leaving the page saves at once. */
const SAVE_MILLIS = 250;
const FOR_THIS_VISIT = "Files and settings now last until the page is closed.";

/**
 * Returns the `localStorage` key for this page and these apps. A query or a fragment does not change
 * it.
 */
export function storageKey(apps: readonly string[]): string {
  return JSON.stringify(["akira", location.href.replace(/[?#].*/s, ""), ...apps]);
}

export function wipeStorage(key: string): void {
  localStorage.removeItem(key);
}

/**
 * Files and settings that last across reloads. The app works on a copy in memory, so a failure of
 * the browser's storage is passed to `onFailure`, and only stops the saving.
 */
export class PageStorage implements OpenStorage {
  private volume: Volume = new MemoryVolume();
  private settings: SettingValues = new Map();
  /** What the browser held at the start. */
  private found: string | null = null;
  private timer?: ReturnType<typeof setTimeout>;
  /** Aborted once nothing more may be saved. */
  private readonly saving = new AbortController();
  private isCopy: boolean;
  private hasFailed = false;

  /** Given an `original`, it starts with what that one started with, and saves nothing until `replace`. */
  constructor(
    private readonly key: string,
    private readonly onFailure: (message: string, remedy: string) => void,
    original?: PageStorage,
  ) {
    this.isCopy = original !== undefined;
    if (!original) this.listen();
    try {
      const text = original ? original.found : localStorage.getItem(key);
      if (text !== null) ({ volume: this.volume, settings: this.settings } = parseData(text));
      this.found = text;
    } catch (error) {
      this.fail(
        `The browser's storage cannot be read, and is left as it is: ${messageOf(error)}`,
        `${FOR_THIS_VISIT} Wipe them to start afresh.`,
      );
    }
  }

  /** Makes a copy the one that is saved, unless the original had been stopped from saving. */
  replace(original: PageStorage): void {
    this.hasFailed = original.hasFailed;
    if (this.hasFailed) return;
    this.isCopy = false;
    this.listen();
    this.saveSoon();
  }

  locate(...path: string[]): string {
    return `The stored file ${path.join("/")}`;
  }

  openVolume(): Volume {
    const { volume } = this;
    const saved =
      <Args extends unknown[]>(change: (...args: Args) => void) =>
      (...args: Args): void => {
        change.apply(volume, args);
        this.saveSoon();
      };
    return {
      stat: (path) => volume.stat(path),
      list: (path) => volume.list(path),
      read: (path, position, target) => volume.read(path, position, target),
      write: saved(volume.write),
      replace: saved(volume.replace),
      makeFolder: saved(volume.makeFolder),
      remove: saved(volume.remove),
    };
  }

  loadSettings(): SettingValues {
    return this.settings;
  }

  saveSettings(values: SettingValues): void {
    this.settings = new Map(values);
    this.saveSoon();
  }

  close(): void {
    this.save();
    this.saving.abort();
  }

  private listen(): void {
    const { key } = this;
    const { signal } = this.saving;
    addEventListener("pagehide", () => this.save(), { signal });
    document.addEventListener("visibilitychange", () => this.save(), { signal });
    addEventListener("storage", (event) => event.key === key && this.yieldToOtherTab(), { signal });
  }

  private fail(message: string, remedy: string): void {
    this.hasFailed = true;
    this.saving.abort();
    this.onFailure(message, remedy);
  }

  private saveSoon(): void {
    if (!this.isCopy) this.timer ??= setTimeout(() => this.save(), SAVE_MILLIS);
  }

  private save(): void {
    if (this.timer === undefined || this.saving.signal.aborted) return;
    clearTimeout(this.timer);
    this.timer = undefined;
    try {
      localStorage.setItem(this.key, formatData(this.volume, this.settings));
    } catch (error) {
      this.fail(`The browser's storage takes no more: ${messageOf(error)}`, FOR_THIS_VISIT);
    }
  }

  private yieldToOtherTab(): void {
    this.fail(
      "Another tab has changed this app's files or settings, so this one no longer saves them",
      "Restart the app to go on from what that tab saved.",
    );
  }
}
