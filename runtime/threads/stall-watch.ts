import { SIGNAL } from "./protocol.ts";

const LOOKS = 5;

/**
 * Calls back once a guest has kept the kernel's thread for that long, with no host call. Gives the way
 * to stop watching.
 */
export function watchForStall(
  signals: Int32Array,
  millis: number,
  onStall: () => void,
): () => void {
  let lastBeat = signals[SIGNAL.heartbeat];
  let quietLooks = 0;
  const timer = setInterval(() => {
    const beat = Atomics.load(signals, SIGNAL.heartbeat);
    const alive = beat !== lastBeat || Atomics.load(signals, SIGNAL.inGuest) === 0;
    quietLooks = alive ? 0 : quietLooks + 1;
    lastBeat = beat;
    if (quietLooks === LOOKS) onStall();
  }, millis / LOOKS).unref();
  return () => clearInterval(timer);
}
