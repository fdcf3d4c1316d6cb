import { DeviceError } from "../../../devices/errno.ts";
import type { Eventually } from "../../../support/eventually.ts";
import type { Machine } from "../machine.ts";

export function uptimeMillis(machine: Machine): number {
  return Math.floor(machine.uptime() / 1000);
}

export function radioTake({ board }: Machine): Uint8Array | undefined {
  if (!board.rf.chip) throw new DeviceError("ENODEV");
  return board.rf.packets.shift();
}

export function radioRssi({ board }: Machine): Eventually<number> {
  return board.rf.rssi();
}

/** Accepts a firmware image of this version, and reboots into it after the delay. */
export function firmwareUpload(machine: Machine, version: string, delayMillis: number): void {
  const { board, clock } = machine;
  const micros = delayMillis * 1000;
  board.ota.begin({ version, takes: micros / 2 });
  clock.at(clock.micros + micros, () => machine.context.reboot("firmware update"));
}
