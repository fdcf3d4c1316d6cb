import type { LoggedChange } from "../../runtime/changes.ts";
import type { Device } from "../../runtime/device.ts";
import { LogPlayer, ReplayDiffers } from "../../runtime/log-player.ts";
import { quickChecksum } from "../../support/checksum.ts";
import type { Twin } from "../session.ts";
import { checksumNumber, digestWith, type History } from "./history.ts";

/** A replay is checked, and can change its goal, about this many times on its way. */
const LEGS = 100;
const SHORTEST_LEG_MICROS = 500_000;
/** Only the last stretch is profiled. Its frames are kept, since a step back is likely to follow. */
const LAST_STRETCH_MICROS = 2_000_000;

/** A twin of the device that is taken through the run's inputs, and held to what the run gave. */
export class Rerun {
  readonly device: Device;
  private readonly player: LogPlayer;
  private digest = 0;
  private from = 0;
  private goal = 0;
  /** Before this time the twin's screen is not painted. */
  private paintsFrom = 0;

  constructor(
    readonly twin: Twin,
    log: readonly LoggedChange[],
    private readonly history: History,
  ) {
    this.device = twin.session.device;
    this.player = new LogPlayer(this.device, log);
    twin.session.playback.paused = true;
    this.device.on("log", (event) => {
      this.digest = digestWith(this.digest, event);
    });
  }

  get micros(): number {
    return this.device.clock.micros;
  }

  /** The earliest moment that it can still show. */
  get earliest(): number {
    return Math.max(this.micros, this.paintsFrom);
  }

  /** How much of the way to the latest goal is done, from 0 to 1. */
  get progress(): number {
    return (this.micros - this.from) / Math.max(this.goal - this.from, 1);
  }

  /** Goes forward flat out, for as long as `isWanted`. Throws `ReplayDiffers`. */
  async runTo(goal: number, isWanted = (): boolean => true): Promise<void> {
    const { device } = this;
    [this.from, this.goal] = [this.micros, goal];
    const leg = Math.max(Math.ceil((goal - this.from) / LEGS), SHORTEST_LEG_MICROS);
    const lastStretch = goal - LAST_STRETCH_MICROS;
    const { recentCosts, poller } = this.twin.session;
    if (recentCosts) recentCosts.wantedFrom = lastStretch;
    await device.clock.setHurried(true);
    do {
      const isLast = this.micros >= lastStretch;
      if (!isLast) this.skipPaintingBefore(lastStretch);
      const stop = isLast ? this.history.keepFramesOf(device) : undefined;
      await this.player.playTo(isLast ? goal : Math.min(this.micros + leg, lastStretch));
      stop?.();
      this.check();
    } while (this.micros < goal && device.lifetime.isOpen && isWanted());
    await device.clock.setHurried(false);
    await poller.catchUp();
  }

  close(): void {
    // It holds nothing that could fail to be saved.
    this.device.lifetime.end().catch(() => undefined);
  }

  /** A provider may not repeat itself, so on its board every frame is painted, and so can be checked. */
  private skipPaintingBefore(micros: number): void {
    const { display, hardware } = this.device;
    const kept = hardware.provider ? undefined : this.history.flushBefore(micros);
    if (kept && display.skipTo(kept.flushed)) this.paintsFrom = kept.micros;
  }

  private check(): void {
    const { micros, history } = this;
    const { display } = this.device;
    if (micros < history.start) return;
    const { screen, log } = history.outputsAt(micros);
    const shown =
      display.frames === 0 ? undefined : checksumNumber(quickChecksum(display.copyPixels()));
    if (micros >= this.paintsFrom && shown !== screen)
      throw new ReplayDiffers("its screen", micros);
    if (this.digest !== log) throw new ReplayDiffers("its log", micros);
  }
}
