import type { Binding } from "./bindings.ts";
import type { Holds } from "./holds.ts";

const STICK_THRESHOLD = 0.5;

const pressing = (pad: Gamepad, index: number): boolean => pad.buttons[index]?.pressed ?? false;
const leaning = (pad: Gamepad, axis: number, way: number): boolean =>
  (pad.axes[axis] ?? 0) * way > STICK_THRESHOLD;

/** Tests for each button in the Gamepad API's standard layout. */
const ROLES: Readonly<Record<string, (pad: Gamepad) => boolean>> = {
  A: (pad) => pressing(pad, 0),
  B: (pad) => pressing(pad, 1),
  X: (pad) => pressing(pad, 2),
  Y: (pad) => pressing(pad, 3),
  HOME: (pad) => pressing(pad, 9),
  UP: (pad) => pressing(pad, 12) || leaning(pad, 1, -1),
  DOWN: (pad) => pressing(pad, 13) || leaning(pad, 1, 1),
  LEFT: (pad) => pressing(pad, 14) || leaning(pad, 0, -1),
  RIGHT: (pad) => pressing(pad, 15) || leaning(pad, 0, 1),
};

/** Gamepads have no events for their buttons, so they are polled while one is connected. */
export function listenToGamepads(holds: Holds, bindings: () => readonly Binding[]): void {
  let request = 0;
  function poll(): void {
    const pads = navigator.getGamepads().filter((pad) => pad !== null);
    for (const { button, role = "" } of bindings()) {
      const isDown = ROLES[role];
      if (isDown && pads.some(isDown)) holds.hold(`gamepad ${button}`, button);
      else holds.release(`gamepad ${button}`);
    }
    if (pads.length > 0) request = requestAnimationFrame(poll);
  }
  window.addEventListener("gamepadconnected", () => {
    cancelAnimationFrame(request);
    poll();
  });
}
