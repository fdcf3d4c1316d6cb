import { AkiraError } from "../../../support/errors.ts";
import { fields, flag, orNull, refuse, type ValueOf, words } from "../../../support/shape.ts";
import { printable } from "../../../support/text.ts";
import type { Part } from "../../context.ts";
import { DeviceError } from "../../errno.ts";
import { definePeripheral } from "../../peripheral.ts";
import { type Files, files } from "../console/files/files.ts";
import { type Folder, parentOf } from "../console/files/folder.ts";
import { FILE_LIMITS } from "../console/files/quota.ts";
import { payload } from "../payload.ts";

export interface SdState {
  readonly inserted: boolean;
  readonly files: { path: string; size: number }[];
}

const readSdInput = fields({
  inserted: flag,
  /** A file on the card, such as `apps/snake.wasm`. */
  path: words(255),
  /** Its content, or null to remove it. */
  data: orNull(payload(0, FILE_LIMITS.fileBytes)),
});

type SdInput = ValueOf<typeof readSdInput>;

/** The card that apps are installed from: `sd/` under the data folder, if there is one. */
export class SdCard implements Part<SdInput, SdState> {
  inserted = true;

  constructor(private readonly files: Files) {}

  /** Returns the card's top folder, or throws if the card is out. */
  mount(): Folder {
    if (!this.inserted) throw new DeviceError("ENODEV", "there is no SD card");
    return this.card;
  }

  accept(input: SdInput): void {
    const { inserted, path, data } = input;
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

export const sd = definePeripheral({
  name: "sd",
  doc: "Puts a file on the SD card, or takes the card out.",
  usedBy: /^sd_|_from_sd$/,
  input: readSdInput,
  create: (_, partOf) => new SdCard(partOf(files)),
  // Listing the files may read the disk.
  panel: { title: "SD card", summary: ({ inserted }) => ({ inserted }) },
});
