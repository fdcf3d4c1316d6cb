import { quickChecksum } from "../../../../support/checksum.ts";
import { AkiraError } from "../../../../support/errors.ts";
import { fields, flag, text, type ValueOf, variants } from "../../../../support/shape.ts";
import type { Part, PeripheralContext } from "../../../context.ts";
import { mostly } from "../../../draw.ts";
import { DeviceError } from "../../../errno.ts";
import { definePeripheral } from "../../../peripheral.ts";
import { payload } from "../../payload.ts";
import { type Change, Folder, namesIn, parentOf } from "./folder.ts";
import { MemoryVolume } from "./memory-volume.ts";
import type { OpenFile } from "./open-file.ts";
import { OpenFiles, type Opening } from "./open-files.ts";
import { FILE_LIMITS, Quota } from "./quota.ts";
import type { Volume } from "./volume.ts";

interface AppFile {
  readonly app: string;
  /** Relative to the app's folder. */
  readonly path: string;
}

const file = { app: text, path: text };

const readFileInput = variants("action", {
  /** Makes the folders on the way. */
  put: fields({ ...file, data: payload(0, FILE_LIMITS.fileBytes) }, "app", "path", "data"),
  remove: fields(file, "app", "path"),
  /** Replies with the bytes, or null if there is no such file. */
  read: fields(file, "app", "path"),
  /** While full, every write fails with ENOSPC. */
  fault: fields({ full: flag }, "full"),
});

type FileInput = ValueOf<typeof readFileInput>;

export type FilesState = (AppFile & { readonly size: number })[];

/** An app's folder changed, other than by an input. */
export interface FileEvent extends AppFile, Pick<Change, "action" | "position"> {
  readonly type: "file";
  /** `size` and `checksum` describe the bytes written. */
  readonly size?: number;
  readonly checksum?: string;
}

const APPS = "apps";

/** The board's storage: `apps/<name>/` for each app. */
export class Files implements Part<FileInput, FilesState> {
  private readonly volume: Volume;
  private readonly areas = new Map<string, Folder>();
  private readonly openFiles: OpenFiles;

  constructor(private readonly context: PeripheralContext<FileEvent>) {
    const { storage, hardware } = context;
    this.volume =
      storage?.openVolume((message, remedy) => context.warn("storage-failed", message, remedy)) ??
      new MemoryVolume();
    this.openFiles = new OpenFiles(context);
    this.area(APPS, hardware.memory.storage ?? undefined);
  }

  /** Returns the folder that holds all that one app can reach. A change to it is on flash at once. */
  ofApp(app: string): Folder {
    return this.folderOf(app, (change) => {
      this.report(app, change);
      this.noteStored(`${app}/${change.path}`);
      this.context.supply.note({
        app,
        action: change.action,
        name: namesIn(change.path).join("/"),
      });
    });
  }

  /** Opens an app's file. What is written to it is on flash once it is closed. */
  open(opening: Opening): OpenFile {
    const { app } = opening;
    const folder = this.folderOf(app, (change) => this.report(app, change));
    return this.openFiles.open(folder, opening);
  }

  /** Removes an app's file or empty folder. Descriptors that have the file open keep its contents. */
  remove(app: string, path: string): void {
    this.openFiles.at(`${app}/${namesIn(path).join("/")}`)?.beforeRemoval();
    this.ofApp(app).remove(path);
  }

  /**
   * Returns a top folder with a quota of its own: `apps`, or one that no app reaches, for the host's
   * use.
   */
  area(name: string, totalBytes?: number): Folder {
    const folder =
      this.areas.get(name) ??
      new Folder(this.volume, [name], new Quota(this.volume, [name], totalBytes), ({ path }) => {
        if (name === APPS) this.noteStored(path);
      });
    this.areas.set(name, folder);
    return folder;
  }

  accept(input: FileInput): Uint8Array | null | undefined {
    if (input.action === "fault") {
      this.area(APPS).quota.full = input.full;
      return undefined;
    }
    const { action, app, path } = input;
    const folder = this.folderOf(app, (change) => this.noteStored(`${app}/${change.path}`));
    try {
      if (input.action === "read") return folder.stat(path) ? folder.readFile(path) : null;
      if (input.action === "put") {
        folder.makeFolders(parentOf(path));
        folder.writeFile(path, input.data);
      } else folder.remove(path);
      return undefined;
    } catch (error) {
      if (!(error instanceof DeviceError)) throw error;
      throw new AkiraError(`Cannot ${action} the file ${path} of ${app}: ${error.message}`);
    }
  }

  state(): FilesState {
    return this.area(APPS)
      .list()
      .filter(({ kind }) => kind === "folder")
      .flatMap(({ name: app }) =>
        this.ofApp(app)
          .walk()
          .map((file) => ({ app, ...file })),
      );
  }

  losePower(): void {
    this.loseUnclosed("the power cut");
  }

  /** Takes each file back to its last close. `cause` is for warnings. */
  loseUnclosed(cause: string): void {
    this.openFiles.rollBackAll(cause);
  }

  /** A reboot that was asked for from outside keeps every write, closed or not. */
  reset(): void {
    this.openFiles.commitAll();
  }

  /** A file that is changed without a descriptor counts as closed. `path` starts with the app's name. */
  private noteStored(path: string): void {
    this.openFiles.at(path)?.commit();
  }

  private report(app: string, { action, path, position, data }: Change): void {
    const { workload } = this.context;
    workload.flashWrite(data?.length ?? 0);
    if (action !== "write") workload.flashCommit();
    this.context.emit({
      type: "file",
      app,
      action,
      path,
      position,
      size: data?.length,
      // Read only if the event has a listener.
      get checksum() {
        return data && quickChecksum(data);
      },
    });
  }

  private folderOf(app: string, onChange: (change: Change) => void): Folder {
    return new Folder(this.volume, [APPS, app], this.area(APPS).quota, onChange);
  }
}

export const files = definePeripheral({
  name: "files",
  doc: "Puts, reads or removes an app's file, or fills the storage.",
  usedBy: /^(storage|fs)_/,
  input: readFileInput,
  create: (context: PeripheralContext<FileEvent>) => new Files(context),
  events: { file: {} },
  step: "own",
  recordAs(written) {
    const input = readFileInput(written, "files", () => undefined);
    if (input.action === "fault") return { fault: { "storage-full": input.full } };
    if (input.action === "read") return null;
    return { file: { [input.path]: input.action === "put" ? input.data : null }, app: input.app };
  },
  moves: [
    { weight: 1, draw: (random) => ({ fault: { "storage-full": mostly(random) } }) },
    { weight: 1, draw: () => ({ reboot: true }) },
  ],
  panel: "own",
});
