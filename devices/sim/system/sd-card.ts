import { AkiraError } from "../../../support/errors.ts";
import { fields, flag, orNull, refuse, words } from "../../../support/shape.ts";
import { printable } from "../../../support/text.ts";
import type { Part } from "../../context.ts";
import { DeviceError } from "../../errno.ts";
import type { Files } from "../console/files/files.ts";
import { type Folder, parentOf } from "../console/files/folder.ts";
import { FILE_LIMITS } from "../console/files/quota.ts";
import { type Payload, payload } from "../payload.ts";

export interface SdInput {
  readonly inserted?: boolean;
  /** A file on the card, such as `apps/snake.wasm`. */
  readonly path?: string;
  /** Its content, or null to remove it. */
  readonly data?: Payload | null;
}

export interface SdState {
  readonly inserted: boolean;
  readonly files: { path: string; size: number }[];
}

export const readSdInput = fields({
  inserted: flag,
  path: words(255),
  data: orNull(payload(0, FILE_LIMITS.fileBytes)),
});

/** The card that apps are installed from: `sd/` under the data folder, if there is one. */
export class SdCard implements Part<SdInput, SdState> {
  private inserted = true;

  constructor(private readonly files: Files) {}

  /** The card's top folder, while it is in the slot. */
  mount(): Folder {
    if (!this.inserted) throw new DeviceError("ENODEV", "there is no SD card");
    return this.card;
  }

  accept(input: SdInput): void {
    const { inserted, path, data } = readSdInput(input, "sd");
    if (path === undefined && data !== undefined) refuse("sd.path", path, "the file's path");
    if (path !== undefined && data === undefined) refuse("sd.data", data, "its content, or null");
    if (path !== undefined) this.store(path, data);
    this.inserted = inserted ?? this.inserted;
  }

  state(): SdState {
    return { inserted: this.inserted, files: this.card.walk() };
  }

  private get card(): Folder {
    return this.files.area("sd");
  }

  private store(path: string, data: Uint8Array | null | undefined): void {
    try {
      if (data) {
        this.card.makeFolders(parentOf(path));
        this.card.writeFile(path, data);
      } else this.card.remove(path);
    } catch (error) {
      if (!(error instanceof DeviceError)) throw error;
      throw new AkiraError(`Cannot change ${printable(path)} on the SD card: ${error.message}`);
    }
  }
}
