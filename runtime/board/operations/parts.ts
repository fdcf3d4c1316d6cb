import { DeviceError } from "../../../devices/errno.ts";
import type { PinMode } from "../../../devices/interfaces.ts";
import type { Tuning } from "../../../devices/sim/radios/tuning.ts";
import { encodeUtf8 } from "../../../support/bytes.ts";
import type { Eventually } from "../../../support/eventually.ts";
import type { Machine } from "../machine.ts";

export function uptimeMillis(machine: Machine): number {
  return Math.floor(machine.uptime() / 1000);
}

export function pinConfigure({ board }: Machine, pin: number, mode: PinMode): Eventually<void> {
  return board.gpio.configure(pin, mode);
}

export function pinRead({ board }: Machine, pin: number): Eventually<0 | 1> {
  return board.gpio.read(pin);
}

export function settingSet({ board }: Machine, key: string, value: string): void {
  board.settings.set(key, typeof value === "string" ? encodeUtf8(value) : new Uint8Array(value));
}

export function settingDelete({ board }: Machine, key: string): void {
  if (!board.settings.delete(key)) throw new DeviceError("ENOENT");
}

export function radioTune({ board }: Machine, change: Partial<Tuning>): Eventually<void> {
  return board.rf.tune(change);
}

/** Gives the microseconds that the packet is on the air. */
export function radioSend({ board }: Machine, data: Uint8Array): Eventually<number> {
  return board.rf.send(data);
}

export function radioTake({ board }: Machine): Uint8Array | undefined {
  if (!board.rf.chip) throw new DeviceError("ENODEV");
  return board.rf.packets.shift();
}

export function radioRssi({ board }: Machine): Eventually<number> {
  return board.rf.rssi();
}

export function firmwareConfirm({ board }: Machine): void {
  board.ota.confirm();
}

export function firmwareRollBack({ board }: Machine): void {
  board.ota.rollBack();
}

/** Takes in an image of this version, and reboots into it after the delay. */
export function firmwareUpload(machine: Machine, version: string, delayMillis: number): void {
  const { board, clock } = machine;
  const micros = delayMillis * 1000;
  board.ota.begin({ version, takes: micros / 2 });
  clock.at(clock.micros + micros, () => machine.context.reboot("firmware update"));
}
