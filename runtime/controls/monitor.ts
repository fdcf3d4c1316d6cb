import type { FilesState } from "../../devices/sim/console/files/files.ts";
import {
  appFile,
  type BoardStatus,
  boardStatus,
  listAppFiles,
} from "../board/operations/status.ts";
import type { BoardLink } from "../board-link.ts";
import type { CallRecord } from "../events.ts";
import type { TracePage } from "../gate/trace-filter.ts";

/** Reads the state of a running device. It changes nothing, so it answers even while an app spins. */
export class DeviceMonitor {
  constructor(private readonly link: BoardLink) {}

  status(): Promise<BoardStatus> {
    return this.link.ask(boardStatus);
  }

  /** Returns the first `most` files of the installed apps, and how many there are in all. */
  appFiles(most: number): Promise<{ files: FilesState; count: number }> {
    return this.link.ask(listAppFiles, most);
  }

  readAppFile(app: string, path: string): Promise<Uint8Array> {
    return this.link.ask(appFile, app, path);
  }

  /**
   * Returns the host calls that match `filter` since the last request. A new filter searches all the
   * history.
   */
  traceCalls(filter: string): Promise<TracePage> {
    return this.link.ask(({ traceFilter }) => traceFilter.take(filter));
  }

  /** Returns the latest host calls of all apps, oldest first. */
  lastCalls(count: number): Promise<CallRecord[]> {
    return this.link.ask(({ history }) => history.latest(count));
  }

  stopTracing(): Promise<void> {
    return this.link.ask(({ traceFilter }) => traceFilter.stop());
  }
}
