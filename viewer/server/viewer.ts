import { tmpdir } from "node:os";
import { resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import type { WebSocket } from "ws";
import { writeFileAtomic } from "../../node/files.ts";
import { messageOf } from "../../support/errors.ts";
import { Audience } from "../audience.ts";
import type { FromPage } from "../protocol.ts";
import type { ViewerSession } from "../session.ts";
import { Tab } from "../tab.ts";
import { readMessage } from "./messages.ts";
import { routesFor } from "./routes.ts";
import { freshNameIn } from "./saved-files.ts";
import { type PageServer, servePage } from "./server.ts";

/** How long a tab has to take its last frame when the run ends. */
const PARTING_MILLIS = 500;

/** Past this, a tab that answers without reading is treated as stalled. */
const MAX_BUFFERED_BYTES = 2 ** 20;
const INVALID_DATA = 1007;

/** The page's server. It outlasts the devices that it shows. */
export class Viewer extends Audience {
  /** Whether a tab has ever been open. */
  visited = false;
  private noteVisit?: () => void;
  readonly firstVisit = new Promise<void>((resolve) => {
    this.noteVisit = resolve;
  });
  private server?: PageServer;
  private readonly sockets = new Set<WebSocket>();

  /** `tell` prints a line on the terminal. */
  constructor(private readonly tell: (line: string) => void) {
    super();
  }

  /** Returns the address, which holds the secret. */
  async listen(): Promise<string> {
    this.server = await servePage(
      routesFor(() => this.current()),
      (socket) => this.admit(socket),
    );
    return this.server.url;
  }

  async close(): Promise<void> {
    this.stopTimers();
    const { timeline } = this;
    timeline?.close();
    const message = timeline?.present.isFilming ? await saveFilm(timeline.present) : undefined;
    if (message) this.tell(message);
    for (const tab of this.tabs) tab.part(timeline, message);
    const partings = [...this.sockets].map(
      (socket) => new Promise((resolve) => socket.once("close", resolve).close()),
    );
    await Promise.race([
      Promise.all(partings),
      setTimeout(PARTING_MILLIS, undefined, { ref: false }),
    ]);
    this.server?.close();
  }

  private admit(socket: WebSocket): void {
    const tab = new Tab({
      get isClogged() {
        return socket.bufferedAmount > MAX_BUFFERED_BYTES;
      },
      send: (message) =>
        socket.send(message instanceof Uint16Array ? message : JSON.stringify(message)),
    });
    socket.on("message", (data) => {
      const message = tryReading(String(data));
      if (message) tab.receive(message);
      else socket.close(INVALID_DATA, "Not a message of the viewer");
    });
    // The socket closes itself, as after a message that is too large.
    socket.on("error", () => undefined);
    socket.on("close", () => {
      this.sockets.delete(socket);
      this.remove(tab);
    });
    this.visited = true;
    this.noteVisit?.();
    this.sockets.add(socket);
    this.add(tab);
  }
}

function tryReading(json: string): FromPage | undefined {
  try {
    return readMessage(json);
  } catch {
    return undefined;
  }
}

/** The page cannot fetch a GIF from a command that has ended. Returns a line that says where it went. */
async function saveFilm(session: ViewerSession): Promise<string> {
  const film = session.finishFilm();
  let failure: unknown;
  for (const folder of [".", tmpdir()]) {
    const path = resolve(folder, freshNameIn(folder, session.stem, ".gif"));
    try {
      writeFileAtomic(path, await film);
      return `The GIF that was being recorded is in ${path}`;
    } catch (error) {
      failure ??= error;
    }
  }
  return `The GIF that was being recorded is lost. ${messageOf(failure)}`;
}
