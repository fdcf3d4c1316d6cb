import type { PinMode } from "../../devices/interfaces.ts";
import type { Tuning } from "../../devices/sim/radios/tuning.ts";
import * as parts from "../board/operations/parts.ts";
import type { BoardLink } from "../board-link.ts";

/** What the firmware itself does with the board's parts, past any app's capability gate. */
export class DeviceOs {
  constructor(private readonly link: BoardLink) {}

  /** Returns the time since the last reboot. */
  uptimeMillis(): Promise<number> {
    return this.link.ask(parts.uptimeMillis);
  }

  configurePin(pin: number, mode: PinMode): Promise<void> {
    return this.link.change({ action: "configure-pin", pin, mode });
  }

  readPin(pin: number): Promise<0 | 1> {
    return this.link.change({ action: "read-pin", pin });
  }

  setSetting(key: string, value: string): Promise<void> {
    return this.link.change({ action: "set-setting", key, value });
  }

  /** Throws ENOENT if there is no such setting. */
  deleteSetting(key: string): Promise<void> {
    return this.link.change({ action: "delete-setting", key });
  }

  tuneRadio(tuning: Partial<Tuning>): Promise<void> {
    return this.link.change({ action: "tune-radio", tuning });
  }

  /** Returns the microseconds that the packet is on the air. */
  sendPacket(data: Uint8Array): Promise<number> {
    return this.link.change({ action: "send-packet", data });
  }

  /** Takes the oldest packet that the radio has received, so that no app gets it. */
  receivePacket(): Promise<Uint8Array | undefined> {
    return this.link.change({ action: "receive-packet" });
  }

  rssi(): Promise<number> {
    return this.link.ask(parts.radioRssi);
  }

  /** Accepts an image of this version, and reboots into it after the delay. */
  uploadFirmware(version: string, delayMillis: number): Promise<void> {
    return this.link.change({ action: "upload-firmware", version, delayMillis });
  }

  confirmFirmware(): Promise<void> {
    return this.link.change({ action: "confirm-firmware" });
  }

  rollBackFirmware(): Promise<void> {
    return this.link.change({ action: "roll-back-firmware" });
  }
}
