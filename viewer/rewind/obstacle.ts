import { MAX_LOG_BYTES } from "../../runtime/changes.ts";
import type { Device } from "../../runtime/device.ts";
import { formatTime } from "../../runtime/explain.ts";
import { formatBytes } from "../../support/units.ts";

/** Returns why the input log cannot repeat this run, if it cannot. */
export function obstacleOn({ setup, inputs }: Device): string | undefined {
  if (setup.serial) return "a real board takes part, and it cannot go back.";
  if (setup.uarts) return "a real serial port takes part, and it cannot go back.";
  if (setup.mqttUrl !== undefined) return "a real broker takes part, and it cannot go back.";
  if (inputs.hasUsedSockets) return "the app has used sockets, and their peers cannot go back.";
  if (!inputs.log) return `the run's inputs have passed ${formatBytes(MAX_LOG_BYTES)}.`;
  if (inputs.firstInexactAt === undefined) return undefined;
  return `the input at ${formatTime(inputs.firstInexactAt)} came while an app was computing, at a point that no replay can find.`;
}
