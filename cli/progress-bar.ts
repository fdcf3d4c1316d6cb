const WIDTH = 24;
/** Work that is over within this shows no bar at all. */
const REDRAW_MILLIS = 100;

/** A one-line progress bar on standard error. It is drawn only on a terminal. */
export class ProgressBar {
  private drawnAt = performance.now();
  private isShown = false;

  constructor(private readonly label: string) {}

  show(done: number, total: number, detail = ""): void {
    if (!process.stderr.isTTY || process.env.TERM === "dumb") return;
    if (performance.now() - this.drawnAt < REDRAW_MILLIS) return;
    const bar = "█".repeat(Math.round((WIDTH * done) / total)).padEnd(WIDTH, "░");
    process.stderr.write(`\r${this.label} ${bar} ${done}/${total}${detail}`);
    this.drawnAt = performance.now();
    this.isShown = true;
  }

  clear(): void {
    if (this.isShown) process.stderr.write("\r\x1b[K");
    this.isShown = false;
  }
}
