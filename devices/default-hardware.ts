import desktop from "../boards/desktop/akira.json" with { type: "json" };
import { DEFAULT_MEMORY, DEFAULT_SERIAL, type DisplaySpec, type Hardware } from "./hardware.ts";

export const DEFAULT_BOARD = "sim/desktop";

/** The default board. Its file is in long forms, so a plain run needs none of the project reader. */
export const DEFAULT_HARDWARE: Hardware = {
  memory: DEFAULT_MEMORY,
  serial: DEFAULT_SERIAL,
  provider: null,
  ...desktop.hardware,
  display: desktop.hardware.display as DisplaySpec,
};
