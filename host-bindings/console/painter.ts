import type { Display } from "../../devices/sim/console/display/display.ts";
import { scoped } from "../../support/scoped.ts";
import type { CallingApp, Context } from "../context.ts";
import { aboveScreenFor } from "./top-row.ts";

const painters = scoped<CallingApp, { joined: boolean }>(() => ({ joined: false }));

function handOver(display: Display, context: Context): void {
  const { app } = context;
  display.painter = app;
  display.canvas.above = aboveScreenFor(context, display.canvas);
  const painter = painters(app);
  if (painter.joined) return;
  painter.joined = true;
  // A device's timer outlives the app, but the run may not. A stop can come in mid-frame, so that
  // is left to the timer.
  app.onExit((ending) => {
    if (ending !== "stopped") display.flushPending();
  });
}

/** Returns the display, ready for the calling app to draw on. */
export function displayFor(context: Context): Display {
  const { display } = context.board;
  if (display.painter !== context.app) handOver(display, context);
  return display;
}

/** As `displayFor`, and restarts the auto-flush timer. */
export function buffered(context: Context): Display {
  const display = displayFor(context);
  display.touch();
  return display;
}
