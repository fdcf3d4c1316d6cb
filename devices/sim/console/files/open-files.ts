import type { PeripheralContext } from "../../../context.ts";
import { DeviceError } from "../../../errno.ts";
import { type Folder, namesIn } from "./folder.ts";
import { OpenFile, type OpenMode } from "./open-file.ts";
import { SharedFile } from "./shared-file.ts";

/** Any cut can lose the write that is under way. Losing older ones is worth a warning. */
const UNDER_WAY_MICROS = 1_000_000;

export interface Opening {
  readonly app: string;
  readonly path: string;
  readonly mode: OpenMode;
  /** Whether descriptors are kept apart, as on LittleFS. */
  readonly isolates: boolean;
  /** Called on each use while a device would show the descriptor other contents than storage has. */
  onBehind(): void;
}

/** The apps' files that are open, or hold writes that were never closed. */
export class OpenFiles {
  private readonly files = new Map<string, { app: string; shared: SharedFile }>();

  constructor(private readonly context: PeripheralContext) {}

  open(folder: Folder, { app, path, mode, isolates, onBehind }: Opening): OpenFile {
    const { clock, supply, workload } = this.context;
    // One call can make a folder and then a file, and the cut may have come in between.
    if (!supply.isOn) throw new DeviceError("EIO");
    const [key, name] = [keyOf(`${app}/${path}`), keyOf(path)];
    const shared =
      this.files.get(key)?.shared ??
      new SharedFile(folder, path, {
        clock,
        isolates,
        onStep: (action) => supply.note({ app, action, name }),
        onUnused: () => this.files.delete(key),
      });
    const file = new OpenFile(shared, mode, onBehind, workload);
    this.files.set(key, { app, shared });
    return file;
  }

  /** `path` starts with the app's name. */
  at(path: string): SharedFile | undefined {
    return this.files.size > 0 ? this.files.get(keyOf(path))?.shared : undefined;
  }

  commitAll(): void {
    for (const { shared } of this.files.values()) shared.commit();
  }

  /** `cause` is for warnings, such as "the power cut". */
  rollBackAll(cause: string): void {
    const { clock, warn } = this.context;
    for (const { app, shared } of this.files.values()) {
      if (clock.micros - (shared.unclosedSince ?? clock.micros) > UNDER_WAY_MICROS) {
        warn(
          "writes-lost",
          `${app}: ${cause} lost what was written to ${shared.path}, which had gone unclosed for over a second`,
          "Flash keeps a file as of its last close, so close it after each write that must last.",
        );
      }
      try {
        shared.rollBack();
      } catch (error) {
        if (!(error instanceof DeviceError)) throw error;
        warn(
          "storage-failed",
          `${app}: ${shared.path} keeps writes that ${cause} should have lost: ${error.message}`,
        );
      }
    }
  }
}

function keyOf(path: string): string {
  return namesIn(path).join("/");
}
