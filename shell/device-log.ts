import { CAPABILITIES, type Capability, spell } from "../capabilities/catalogue.ts";
import type { Firmware } from "../capabilities/firmware.ts";
import type { Device } from "../runtime/device.ts";
import type { EventOf } from "../runtime/events.ts";
import { printable } from "../support/text.ts";

/** The log levels, in the order of Zephyr's numbers. */
export const LEVELS = ["none", "err", "wrn", "inf", "dbg"] as const;

export type Level = (typeof LEVELS)[number];

export const MODULES = [
  "akira_common_api",
  "akira_runtime",
  "akira_security",
  "akira_shell",
  "app",
  "app_manager",
  "wasm",
] as const;

export type Module = (typeof MODULES)[number];

export interface LogEntry {
  readonly level: Level;
  readonly module: Module;
  /** The whole line, with its timestamp, level and module. */
  readonly line: string;
}

const APP_LEVELS = { debug: "dbg", info: "inf", error: "err" } as const;

/** An app can be denied far faster than a serial line could report it. */
const DENIALS_PER_SECOND = 20;

/** A device's events, in the words of the firmware's log. */
export class DeviceLog {
  private readonly listeners = new Set<(entry: LogEntry) => void>();
  private readonly documented: boolean;
  private listening = false;
  private bootedAt: number;
  private denials = { second: 0, count: 0 };
  /** The runtime's slots, by the name of the app in each. */
  private readonly slots: (string | undefined)[] = [];

  constructor(
    private readonly device: Device,
    firmware: Firmware,
  ) {
    this.bootedAt = -device.setup.uptimeMicros;
    this.documented = firmware.generations.includes("docs");
  }

  /** Adds a listener, and returns a function that removes it. */
  listen(listener: (entry: LogEntry) => void): () => void {
    if (!this.listening) this.subscribe();
    this.listening = true;
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  write(level: Level, module: Module, text: string, micros = this.device.clock.micros): void {
    const line = `[${timestamp(micros - this.bootedAt)}] <${level}> ${module}: ${printable(text)}`;
    for (const listener of this.listeners) listener({ level, module, line });
  }

  /** Logs the start of the boot apps, which happened before there was a listener. */
  noteBoot(): void {
    for (const { app, outcome } of this.device.reportNow().apps) {
      if (outcome === "running") this.noteState({ app, micros: 0 });
    }
  }

  private subscribe(): void {
    const { device } = this;
    const appModule = this.documented ? "app" : "akira_common_api";
    device.on("log", ({ level, text, micros }) =>
      this.write(APP_LEVELS[level], appModule, text.replace(/\r?\n$/, ""), micros),
    );
    device.on("app", (event) => this.noteState(event));
    device.on("denied", (event) => this.noteDenial(event));
    device.on("reboot", ({ micros }) => {
      this.bootedAt = micros;
    });
  }

  private noteState({ app, end, micros }: Pick<EventOf<"app">, "app" | "end" | "micros">): void {
    const held = this.slots.indexOf(app);
    const slot = held >= 0 ? held : [...this.slots, undefined].indexOf(undefined);
    this.slots[slot] = end ? undefined : app;
    if (end?.trap) {
      this.write(
        "err",
        "akira_runtime",
        `WASM exception (slot ${slot}): ${end.trap.cause}`,
        micros,
      );
    } else if (this.documented) {
      const ended = `App ${app} ${end?.ending === "stopped" ? "stopped" : "exited"}`;
      this.write("inf", "wasm", end ? ended : `Starting app: ${app}`, micros);
    } else {
      const ended =
        end?.ending === "stopped" ? `Stopped app: ${app}` : `App ${app}: RUNNING -> STOPPED`;
      this.write("inf", "app_manager", end ? ended : `Started app: ${app}`, micros);
    }
  }

  private noteDenial({ app, capability, micros }: EventOf<"denied">): void {
    const second = Math.floor(micros / 1e6);
    if (second !== this.denials.second) this.denials = { second, count: 0 };
    if (++this.denials.count > DENIALS_PER_SECOND) return;
    const what = spell(capability, "shipped") + maskOf(capability);
    this.write(
      "wrn",
      "akira_security",
      `Security: capability denied for app ${app}: ${what}`,
      micros,
    );
  }
}

/** Formats the capability's bit mask. It is empty if no source states the bit. */
function maskOf(capability: Capability): string {
  const { bit } = CAPABILITIES[capability];
  return bit === undefined ? "" : ` (0x${(2 ** bit).toString(16).padStart(8, "0")})`;
}

function timestamp(micros: number): string {
  const millis = Math.max(0, Math.floor(micros / 1000));
  const hours = String(Math.floor(millis / 3_600_000)).padStart(2, "0");
  return hours + new Date(millis % 3_600_000).toISOString().slice(13, 23);
}
