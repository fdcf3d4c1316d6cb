import { DeviceError } from "../../../devices/errno.ts";
import type { Folder } from "../../../devices/sim/console/files/folder.ts";
import { FILE_LIMITS } from "../../../devices/sim/console/files/quota.ts";
import type { Entry } from "../../../devices/sim/console/files/volume.ts";
import type { Place } from "../../changes.ts";
import type { Machine } from "../machine.ts";

function folderOf({ parts }: Machine, { area }: Place): Folder {
  return area === "sd" ? parts.sd.mount() : parts.files.area(area);
}

export function fileStat(machine: Machine, place: Place): Entry | undefined {
  return folderOf(machine, place).stat(place.path);
}

export function fileList(machine: Machine, place: Place): Entry[] {
  return folderOf(machine, place).list(place.path);
}

export function fileRead(machine: Machine, place: Place): Uint8Array {
  return folderOf(machine, place).readFile(place.path);
}

export function fileReplace(machine: Machine, place: Place, data: Uint8Array): void {
  folderOf(machine, place).writeFile(place.path, data);
}

/** Creates the file if need be. Without an offset it appends. */
export function fileWrite(machine: Machine, place: Place, data: Uint8Array, offset?: number): void {
  const [folder, { path }] = [folderOf(machine, place), place];
  if (!folder.stat(path)) folder.writeFile(path, offset ? new Uint8Array() : data);
  else if (!offset) folder.write(path, offset ?? folder.sizeOf(path), data);
  if (offset) folder.write(path, offset, data);
}

/** Creates the file if need be, and pads it with zeros. */
export function fileTruncate(machine: Machine, place: Place, length: number): void {
  if (length < 0) throw new DeviceError("EINVAL");
  if (length > FILE_LIMITS.fileBytes) throw new DeviceError("EFBIG");
  const folder = folderOf(machine, place);
  const data = new Uint8Array(length);
  if (folder.stat(place.path)) folder.read(place.path, 0, data);
  folder.writeFile(place.path, data);
}

export function fileMakeFolder(machine: Machine, place: Place): void {
  folderOf(machine, place).makeFolder(place.path);
}

export function fileRemove(machine: Machine, place: Place): void {
  folderOf(machine, place).remove(place.path);
}

/** Returns the volume's size and how much of it is used, in bytes. */
export function fileRoom(machine: Machine, place: Place): { total: number; used: number } {
  const { totalBytes, used } = folderOf(machine, place).quota;
  return { total: totalBytes, used: used.bytes };
}
