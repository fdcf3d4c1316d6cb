import { SimulatedClock } from "../../devices/clock.ts";

/** For a chip's model on an emulated board, which measures these values and has no pins wired. */
export function chipContext(world) {
  return {
    clock: new SimulatedClock(),
    sensors: { read: (name) => world[name] ?? 0 },
    pins: { drive() {}, level() {} },
    warn() {},
  };
}
