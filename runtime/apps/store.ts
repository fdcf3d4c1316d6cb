import type { Cryptography } from "../../devices/cryptography.ts";
import type { Folder } from "../../devices/sim/console/files/folder.ts";
import type { Storage } from "../../devices/storage.ts";
import type { AppState } from "../../host-bindings/context.ts";
import type { App } from "../../manifest/types.ts";
import { encodeUtf8, toHex } from "../../support/bytes.ts";
import { AkiraError, messageOf } from "../../support/errors.ts";

export const STORE_FOLDER = "installed";

const RECORD_NAME = /^\d{3,}\.json$/;
const MODULE_NAME = /^\d{3,}-[0-9a-f]{16}\.wasm$/;

/** The fields of a stored app that change while it is installed. */
export interface StoredState {
  readonly state: AppState;
  readonly crashes: number;
  readonly autoRestart: boolean;
}

const NEWLY_INSTALLED: StoredState = { state: "INSTALLED", crashes: 0, autoRestart: false };

export interface StoredApp extends StoredState {
  readonly id: number;
  readonly name: string;
  readonly app: App;
}

interface Slot extends Omit<StoredApp, "app"> {
  /** The module's file. */
  readonly module: string;
  readonly app: Omit<App, "wasm">;
}

const padded = (id: number): string => String(id).padStart(3, "0");
const recordName = (id: number): string => `${padded(id)}.json`;

/**
 * The installed apps of a data folder. An app is a module, named by its content, and a record that
 * is written after it. So a kill at any moment leaves the old app or the new one, whole.
 */
export class AppStore {
  private readonly slots = new Map<string, Slot>();

  constructor(
    private readonly folder: Folder,
    private readonly storage: Storage,
    private readonly cryptography: Cryptography,
  ) {}

  get ids(): number[] {
    return [...this.slots.values()].map(({ id }) => id);
  }

  idOf(name: string): number | undefined {
    return this.slots.get(name)?.id;
  }

  /** Reads the stored apps. Throws if the store is damaged, and then changes nothing in it. */
  load(): StoredApp[] {
    const names = this.guarded("", () => this.folder.list().map(({ name }) => name));
    const apps = names
      .filter((name) => RECORD_NAME.test(name))
      .map((name) => this.guarded(name, () => this.read(name)));
    const inUse = [...this.slots.values()].map(({ module }) => module);
    for (const name of names) {
      if (MODULE_NAME.test(name) && !inUse.includes(name)) this.discard(name);
    }
    return apps;
  }

  save(id: number, name: string, { wasm, model: _, ...app }: App): void {
    const old = this.slots.get(name)?.module;
    const module = this.moduleName(id, wasm);
    if (module !== old) this.folder.writeFile(module, wasm);
    try {
      this.write({ id, name, ...NEWLY_INSTALLED, module, app });
    } catch (error) {
      if (module !== old) this.discard(module);
      throw error;
    }
    if (old !== undefined && old !== module) this.discard(old);
  }

  /** Updates an app's record. Writes only if a field differs. */
  update(name: string, change: Partial<StoredState>): void {
    const slot = this.slots.get(name);
    if (!slot) return;
    const isSame = Object.entries(change).every(([key, value]) => Reflect.get(slot, key) === value);
    if (!isSame) this.write({ ...slot, ...change });
  }

  remove(name: string): void {
    const slot = this.slots.get(name);
    if (!slot) return;
    this.folder.remove(recordName(slot.id));
    this.slots.delete(name);
    this.discard(slot.module);
  }

  private digest(data: string | Uint8Array): string {
    const bytes = typeof data === "string" ? encodeUtf8(data) : data;
    return toHex(this.cryptography.sha256(bytes)).slice(0, 16);
  }

  private moduleName(id: number, wasm: Uint8Array): string {
    return `${padded(id)}-${this.digest(wasm)}.wasm`;
  }

  private write(record: Slot): void {
    const text = JSON.stringify(
      { ...record, checksum: this.digest(JSON.stringify(record)) },
      null,
      2,
    );
    this.folder.writeFile(recordName(record.id), encodeUtf8(`${text}\n`));
    this.slots.set(record.name, record);
  }

  private read(file: string): StoredApp {
    const text = new TextDecoder().decode(this.folder.readFile(file));
    const { checksum, ...record } = JSON.parse(text);
    const slot: Slot = { ...NEWLY_INSTALLED, ...record };
    const { id, name, module, app } = slot;
    if (checksum !== this.digest(JSON.stringify(record)) || file !== recordName(id)) {
      throw new Error("it does not match its checksum");
    }
    if (!this.folder.stat(module)) throw new Error(`its module ${module} is missing`);
    const wasm = this.folder.readFile(module);
    if (module !== this.moduleName(id, wasm)) throw new Error(`its module ${module} has changed`);
    this.slots.set(name, slot);
    return { ...slot, app: { ...app, wasm } };
  }

  private guarded<Result>(file: string, read: () => Result): Result {
    try {
      return read();
    } catch (error) {
      const cause = error instanceof SyntaxError ? "it is not JSON" : messageOf(error);
      throw new AkiraError(
        `${this.storage.locate(STORE_FOLDER, file)} is damaged: ${cause}`,
        "Nothing was changed. Restore it, or delete it and install that app again.",
      );
    }
  }

  private discard(module: string): void {
    try {
      this.folder.remove(module);
    } catch {
      // No record names the module, so it does no harm, and the next load tries again.
    }
  }
}
