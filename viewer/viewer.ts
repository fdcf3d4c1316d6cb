import { tmpdir } from "node:os";
import { resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import { writeFileAtomic } from "../node/files.ts";
import { AkiraError, messageOf } from "../support/errors.ts";
import { freshName } from "./file-names.ts";
import type { Notice } from "./protocol.ts";
import { routesFor } from "./server/routes.ts";
import { type PageServer, servePage } from "./server/server.ts";
import { Tab } from "./server/tab.ts";
import type { ViewerSession } from "./session.ts";

/** Reading the frame counter costs next to nothing. */
const FRAME_POLL_MILLIS = 4;
/** Nobody can follow virtual time, and a busy browser would take the cores that the app needs. */
const FLAT_OUT_FRAME_MILLIS = 200;
const STATUS_MILLIS = 100;
/** How long a tab has to take its last frame when the run ends. */
const PARTING_MILLIS = 500;

/** The page's server. It outlasts the devices that it shows, and does nothing while no tab is open. */
export class Viewer {
  /** Shown until it is taken back. */
  problem?: Notice;
  /** Whether a tab has ever been open. */
  visited = false;
  private scene?: ViewerSession;
  private isHeld = false;
  private offeredAt = 0;
  private server?: PageServer;
  private readonly tabs = new Set<Tab>();
  private timers: NodeJS.Timeout[] = [];

  /** `tell` prints a line on the terminal. */
  constructor(private readonly tell: (line: string) => void) {}

  /** Gives the address, which holds the secret. */
  async listen(): Promise<string> {
    const current = (): ViewerSession => {
      if (this.scene) return this.scene;
      throw new AkiraError("No app is running yet");
    };
    this.server = await servePage(routesFor(current), (socket) => {
      const tab: Tab = new Tab(socket, () => this.remove(tab));
      this.add(tab);
    });
    return this.server.url;
  }

  show(scene: ViewerSession): void {
    if (this.scene) scene.takeOverFrom(this.scene);
    this.scene = scene;
    this.isHeld = false;
    void this.sendStatus();
  }

  /** Keeps the page as it is until the next `show`, so that a restart does not look like an end. */
  hold(): void {
    this.isHeld = true;
  }

  async close(): Promise<void> {
    this.stopTimers();
    const message = this.scene?.isFilming ? await saveFilm(this.scene) : undefined;
    if (message) this.tell(message);
    const partings = Promise.all([...this.tabs].map((tab) => tab.part(this.scene, message)));
    await Promise.race([partings, setTimeout(PARTING_MILLIS, undefined, { ref: false })]);
    this.server?.close();
  }

  private add(tab: Tab): void {
    this.visited = true;
    if (this.tabs.add(tab).size === 1) {
      this.timers = [
        setInterval(() => this.sendFrame(), FRAME_POLL_MILLIS),
        setInterval(() => this.sendStatus(), STATUS_MILLIS),
      ];
    }
    void this.sendStatus();
  }

  private remove(tab: Tab): void {
    this.tabs.delete(tab);
    if (this.tabs.size > 0) return;
    this.stopTimers();
    void this.scene?.probe.look(null);
  }

  private stopTimers(): void {
    for (const timer of this.timers) clearInterval(timer);
  }

  private sendFrame(): void {
    const { scene } = this;
    if (!scene || (scene.isFlatOut && performance.now() - this.offeredAt < FLAT_OUT_FRAME_MILLIS))
      return;
    this.offeredAt = performance.now();
    for (const tab of this.tabs) tab.offerFrame(scene);
  }

  private async sendStatus(): Promise<void> {
    const { scene } = this;
    const ready = [...this.tabs].filter((tab) => tab.isReadyFor("status"));
    if (!scene || ready.length === 0) return;
    // There is one trace, and the newest tab that shows it chooses the filter.
    await scene.probe.look([...this.tabs].findLast((tab) => tab.filter !== null)?.filter ?? null);
    if (scene !== this.scene || this.isHeld) return;
    const snapshot = scene.snapshot();
    for (const tab of ready) tab.offerStatus(scene, snapshot, this.problem);
  }
}

/** The page cannot fetch a GIF from a command that has ended. Returns a line that says where it went. */
async function saveFilm(scene: ViewerSession): Promise<string> {
  const film = scene.finishFilm();
  let failure: unknown;
  for (const folder of [".", tmpdir()]) {
    const path = resolve(folder, freshName(folder, scene.stem, ".gif"));
    try {
      writeFileAtomic(path, await film);
      return `The GIF that was being recorded is in ${path}`;
    } catch (error) {
      failure ??= error;
    }
  }
  return `The GIF that was being recorded is lost. ${messageOf(failure)}`;
}
