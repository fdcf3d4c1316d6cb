import { AkiraError } from "../support/errors.ts";
import type { Notice } from "./protocol.ts";
import { Timeline } from "./rewind/timeline.ts";
import type { ViewerSession } from "./session.ts";
import type { Tab } from "./tab.ts";

/** Reading the frame counter costs next to nothing. */
const FRAME_POLL_MILLIS = 4;
/** Nobody can follow virtual time, and a busy browser would take the cores that the app needs. */
const FLAT_OUT_FRAME_MILLIS = 200;
const STATUS_MILLIS = 100;

/** The open pages, and the run that they are shown. It does nothing while none is open. */
export class Audience {
  /** A notice that is shown until it is cleared. */
  problem?: Notice;
  protected timeline?: Timeline;
  protected readonly tabs = new Set<Tab>();
  private isHeld = false;
  private offeredAt = 0;
  private timers: ReturnType<typeof setInterval>[] = [];

  /** The session that was last given to `show`. */
  get onShow(): ViewerSession | undefined {
    return this.timeline?.present;
  }

  current(): Timeline {
    if (this.timeline) return this.timeline;
    throw new AkiraError("No app is running yet");
  }

  show(session: ViewerSession): void {
    const before = this.timeline;
    if (before) session.takeOverFrom(before.present);
    if (!before?.continueWith(session)) {
      before?.close();
      this.timeline = new Timeline(session);
    }
    this.isHeld = false;
    void this.sendStatus();
  }

  /** Keeps the page as it is until the next `show`, so that a restart does not look like an end. */
  hold(): void {
    this.isHeld = true;
  }

  add(tab: Tab): void {
    if (this.tabs.add(tab).size === 1) {
      this.timers = [
        setInterval(() => this.sendFrame(), FRAME_POLL_MILLIS),
        setInterval(() => this.sendStatus(), STATUS_MILLIS),
      ];
    }
    void this.sendStatus();
  }

  remove(tab: Tab): void {
    tab.releaseInputs();
    this.tabs.delete(tab);
    if (this.tabs.size > 0) return;
    this.stopTimers();
    void this.timeline?.shown.poller.look(null);
  }

  protected stopTimers(): void {
    for (const timer of this.timers) clearInterval(timer);
  }

  private sendFrame(): void {
    const { timeline } = this;
    if (!timeline) return;
    const isRacing = timeline.present.isFlatOut && !timeline.present.playback.paused;
    if (isRacing && performance.now() - this.offeredAt < FLAT_OUT_FRAME_MILLIS) return;
    this.offeredAt = performance.now();
    for (const tab of this.tabs) tab.offerFrame(timeline);
  }

  private async sendStatus(): Promise<void> {
    const { timeline } = this;
    const ready = [...this.tabs].filter((tab) => tab.isReadyFor("status"));
    if (!timeline || ready.length === 0) return;
    const { shown } = timeline;
    if (!timeline.isSeeking) {
      // There is one trace, and the newest tab that shows it chooses the filter.
      await shown.poller.look(
        [...this.tabs].findLast((tab) => tab.filter !== null)?.filter ?? null,
      );
    }
    if (shown !== this.timeline?.shown || this.isHeld) return;
    const snapshot = timeline.isSeeking ? undefined : timeline.snapshot();
    for (const tab of ready) tab.offerStatus(timeline, snapshot, this.problem);
  }
}
