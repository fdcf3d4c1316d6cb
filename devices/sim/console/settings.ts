import { nameLength } from "../../../support/byte-names.ts";
import { decodeUtf8, encodeUtf8, equalBytes, utf8Length } from "../../../support/bytes.ts";
import { AkiraError } from "../../../support/errors.ts";
import { fields, orNull, text, type ValueOf } from "../../../support/shape.ts";
import type { Part, PeripheralContext } from "../../context.ts";
import { DeviceError } from "../../errno.ts";
import { definePeripheral } from "../../peripheral.ts";
import type { SettingValues } from "../../storage.ts";
import { type ShownBytes, show } from "../payload.ts";

/**
 * The firmware's, in bytes and keys. Its shell states a limit that nothing enforces, and its 32 KiB of
 * flash have room for about `count`.
 */
export const SETTINGS_LIMITS = { key: 31, value: 63, statedCount: 100, count: 256 } as const;

const readSettingInput = fields(
  {
    key: text,
    /** Null deletes the key. */
    value: orNull(text),
  },
  "key",
  "value",
);

type SettingInput = ValueOf<typeof readSettingInput>;

/** A setting changed, other than by an input. */
export type SettingEvent = { readonly type: "setting"; readonly key: string } & (
  | ({ readonly action: "set" } & ShownBytes)
  | { readonly action: "delete" }
);

export type SettingsState = Record<string, string>;

/** One store that all apps share. Each change is in storage before it is acknowledged. */
export class Settings implements Part<SettingInput, SettingsState> {
  private values: SettingValues;

  constructor(private readonly context: PeripheralContext<SettingEvent>) {
    this.values = context.storage?.loadSettings() ?? new Map();
  }

  get(key: string): Uint8Array | undefined {
    return this.values.get(key);
  }

  /** `app` is the app that asks, if one does. As in NVS, a value that is there already is not written. */
  set(key: string, value: Uint8Array, app?: string): void {
    if (!this.put(key, value)) return;
    this.context.workload.flashWrite(utf8Length(key) + value.length);
    this.context.workload.flashCommit();
    this.context.emit({ type: "setting", key, action: "set", ...show(value) });
    if (app !== undefined) this.context.supply.note({ app, action: "set", name: key });
  }

  /** Returns false if there was no such key. */
  delete(key: string, app?: string): boolean {
    if (!this.remove(key)) return false;
    this.context.workload.flashCommit();
    this.context.emit({ type: "setting", key, action: "delete" });
    if (app !== undefined) this.context.supply.note({ app, action: "delete", name: key });
    return true;
  }

  accept({ key, value }: SettingInput): void {
    try {
      if (value === null) this.remove(key);
      else this.put(key, encodeUtf8(value));
    } catch (error) {
      if (!(error instanceof DeviceError)) throw error;
      throw new AkiraError(`Cannot change the setting '${key}': ${error.message}`);
    }
  }

  state(): SettingsState {
    return Object.fromEntries([...this.values].map(([key, value]) => [key, decodeUtf8(value)]));
  }

  /** Returns whether the value changed. */
  private put(key: string, value: Uint8Array): boolean {
    const limits = SETTINGS_LIMITS;
    if (key === "") throw new DeviceError("EINVAL", "the key is empty");
    if (nameLength(key) > limits.key || value.length > limits.value) {
      throw new DeviceError("E2BIG", `keys take ${limits.key} bytes and values ${limits.value}`);
    }
    const old = this.values.get(key);
    if (!old && this.values.size >= limits.count) {
      throw new DeviceError("ENOSPC", `the store holds ${limits.count} keys`);
    }
    if (old && equalBytes(old, value)) return false;
    this.commit(new Map(this.values).set(key, new Uint8Array(value)));
    return true;
  }

  private remove(key: string): boolean {
    const rest = new Map(this.values);
    if (!rest.delete(key)) return false;
    this.commit(rest);
    return true;
  }

  private commit(values: SettingValues): void {
    try {
      this.context.storage?.saveSettings(values);
    } catch (error) {
      if (!(error instanceof AkiraError)) throw error;
      this.context.warn("storage-failed", error.message, error.remedy);
      throw new DeviceError("EIO", error.message);
    }
    this.values = values;
  }
}

export const settings = definePeripheral({
  name: "settings",
  doc: "Sets a setting, or deletes it.",
  usedBy: /^settings_/,
  input: readSettingInput,
  create: (context: PeripheralContext<SettingEvent>) => new Settings(context),
  events: { setting: {} },
  step: "own",
  moves: [{ weight: 1, draw: () => ({ reboot: true }) }],
});
