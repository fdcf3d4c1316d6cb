import { isUtf8 } from "node:buffer";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { writeFileAtomic } from "../../../node/files.ts";
import { AkiraError, messageOf } from "../../../support/errors.ts";
import { isRecord, readJson } from "../../../support/json.ts";
import type { Part, PeripheralContext } from "../../context.ts";
import { DeviceError } from "../../errno.ts";
import { type ShownBytes, show } from "../payload.ts";

/** The firmware's, in bytes and keys. */
export const SETTINGS_LIMITS = { key: 31, value: 63, count: 100 } as const;

const FILE_VERSION = 1;
const MAX_FILE_BYTES = 1 << 20;

export interface SettingInput {
  readonly key: string;
  /** Null deletes the key. */
  readonly value: string | null;
}

/** A setting changed, other than by an input. */
export type SettingEvent = { readonly type: "setting"; readonly key: string } & (
  | ({ readonly action: "set" } & ShownBytes)
  | { readonly action: "delete" }
);

export type SettingsState = Record<string, string>;

type Values = ReadonlyMap<string, Buffer>;

function load(path: string): Values {
  const refuse = (cause: string) =>
    new AkiraError(`Cannot read ${path}: ${cause}`, "Repair it, or delete it to start afresh.");
  const file = readJson(path, MAX_FILE_BYTES).value;
  if (!isRecord(file) || file.version !== FILE_VERSION || !isRecord(file.settings)) {
    throw refuse(`it is not a settings file of version ${FILE_VERSION}`);
  }
  return new Map(
    Object.entries(file.settings).map(([key, value]) => {
      if (Array.isArray(value)) return [key, Buffer.from(value)];
      if (typeof value === "object") throw refuse(`the value of '${key}' is not text`);
      return [key, Buffer.from(String(value))];
    }),
  );
}

/** A value that is not UTF-8 is kept as a list of bytes. */
function save(path: string, values: Values): void {
  const entries = [...values].map(([key, value]) => [key, isUtf8(value) ? `${value}` : [...value]]);
  const file = { version: FILE_VERSION, settings: Object.fromEntries(entries) };
  writeFileAtomic(path, `${JSON.stringify(file, null, 2)}\n`);
}

/** One store that all apps share. Each change is on disk before it is acknowledged. */
export class Settings implements Part<SettingInput, SettingsState> {
  private readonly path: string | undefined;
  private values: Values;

  constructor(private readonly context: PeripheralContext<SettingEvent>) {
    this.path = context.dataFolder && join(context.dataFolder, "settings.json");
    this.values = this.path && existsSync(this.path) ? load(this.path) : new Map();
  }

  get(key: string): Uint8Array | undefined {
    return this.values.get(key);
  }

  set(key: string, value: Uint8Array): void {
    if (this.put(key, value))
      this.context.emit({ type: "setting", key, action: "set", ...show(value) });
  }

  /** False if there was no such key. */
  delete(key: string): boolean {
    const existed = this.remove(key);
    if (existed) this.context.emit({ type: "setting", key, action: "delete" });
    return existed;
  }

  accept({ key, value }: SettingInput): void {
    try {
      if (value === null) this.remove(key);
      else this.put(String(key), Buffer.from(String(value)));
    } catch (error) {
      throw new AkiraError(`Cannot change the setting '${key}': ${messageOf(error)}`);
    }
  }

  state(): SettingsState {
    return Object.fromEntries([...this.values].map(([key, value]) => [key, `${value}`]));
  }

  /** Returns whether the value changed. */
  private put(key: string, value: Uint8Array): boolean {
    const limits = SETTINGS_LIMITS;
    if (key === "") throw new DeviceError("EINVAL", "the key is empty");
    if (Buffer.byteLength(key) > limits.key || value.length > limits.value) {
      throw new DeviceError("E2BIG", `keys take ${limits.key} bytes and values ${limits.value}`);
    }
    const old = this.values.get(key);
    if (!old && this.values.size >= limits.count) {
      throw new DeviceError("ENOSPC", `the store holds ${limits.count} keys`);
    }
    if (old?.equals(value)) return false;
    this.commit(new Map(this.values).set(key, Buffer.from(value)));
    return true;
  }

  private remove(key: string): boolean {
    const rest = new Map(this.values);
    if (!rest.delete(key)) return false;
    this.commit(rest);
    return true;
  }

  private commit(values: Values): void {
    try {
      if (this.path) save(this.path, values);
    } catch (error) {
      if (!(error instanceof AkiraError)) throw error;
      this.context.warn(error.message, error.remedy);
      throw new DeviceError("EIO", error.message);
    }
    this.values = values;
  }
}
