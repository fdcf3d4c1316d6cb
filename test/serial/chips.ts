/** The host that talks to an emulated board waits by the wall clock. */
const clock = {
  get micros() {
    return Math.floor(performance.now() * 1000);
  },
};

/** For a chip's model on an emulated board, which measures these values and has no pins wired. */
export function chipContext(world) {
  return {
    clock,
    sensors: { read: (name) => world[name] ?? 0 },
    pins: { drive() {}, level() {} },
    warn() {},
  };
}
