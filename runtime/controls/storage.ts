import type { Entry } from "../../devices/sim/console/files/volume.ts";
import * as files from "../board/operations/files.ts";
import type { BoardLink } from "../board-link.ts";
import type { Place } from "../changes.ts";

/** The board's flash and SD card, outside any app's sandbox. Failures are `DeviceError`s. */
export class DeviceStorage {
  constructor(private readonly link: BoardLink) {}

  stat(place: Place): Promise<Entry | undefined> {
    return this.link.ask(files.fileStat, place);
  }

  list(place: Place): Promise<Entry[]> {
    return this.link.ask(files.fileList, place);
  }

  read(place: Place): Promise<Uint8Array> {
    return this.link.ask(files.fileRead, place);
  }

  /** Returns the size of the volume that holds `place`, and how much of it is used, in bytes. */
  room(place: Place): Promise<{ total: number; used: number }> {
    return this.link.ask(files.fileRoom, place);
  }

  replace(place: Place, data: Uint8Array): Promise<void> {
    return this.link.change({ action: "replace-file", ...place, data });
  }

  /** Creates the file if need be. Without an offset it appends. */
  write(place: Place, data: Uint8Array, offset?: number): Promise<void> {
    return this.link.change({ action: "write-file", ...place, data, offset });
  }

  /** Creates the file if need be, and pads it with zeros. */
  truncate(place: Place, length: number): Promise<void> {
    return this.link.change({ action: "truncate-file", ...place, length });
  }

  makeFolder(place: Place): Promise<void> {
    return this.link.change({ action: "make-folder", ...place });
  }

  remove(place: Place): Promise<void> {
    return this.link.change({ action: "remove-file", ...place });
  }
}
