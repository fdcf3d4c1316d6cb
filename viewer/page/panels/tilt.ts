import { clamp } from "../../../support/clamp.ts";
import { give } from "../connection.ts";
import { button, element, onDrag, setText } from "../dom.ts";
import { type Attitude, attitudeOf, LEVEL, seenFrom, turnRate, type Vector } from "./attitude.ts";
import { card, type Panel } from "./panel.ts";
import { SETTLING_MILLIS } from "./slider.ts";

const MOST_DEGREES = 90;
const TICK_MILLIS = 33;
/** The board covers this share of the way to the pointer in each tick, as a hand would move it. */
const EASING = 0.25;
const AXES = ["x", "y", "z"];
const GRAVITY: Vector = [0, 0, 9.81];
/** In m/s². Readings are sent to three decimals. */
const ROUNDING = 0.002;

const NUDGES: Readonly<Record<string, Attitude>> = {
  ArrowUp: { pitch: -5, roll: 0 },
  ArrowDown: { pitch: 5, roll: 0 },
  ArrowLeft: { pitch: 0, roll: -5 },
  ArrowRight: { pitch: 0, roll: 5 },
};

function eased(now: number, goal: number): number {
  return Math.abs(goal - now) < 0.2 ? goal : now + (goal - now) * EASING;
}

/** Moves the accelerometer, the gyroscope and the compass together. The edge dragged towards goes down. */
export const tilt: Panel = ({ hardware: { sensors: resting } }) => {
  const field: Vector = [resting.mag_x ?? 0, resting.mag_y ?? 0, resting.mag_z ?? 0];
  const [board, angles] = [element("div", "board"), element("span", "angles")];
  const label = "Tilt the board: drag, or use the arrow keys";
  const pad = element(
    "div",
    { class: "tilt", role: "application", tabindex: 0, "aria-label": label, title: label },
    board,
    angles,
  );
  let read: readonly string[] = [];
  let [attitude, target] = [LEVEL, LEVEL];
  let timer: number | undefined;
  let movedAt = Number.NEGATIVE_INFINITY;

  function draw(): void {
    const { pitch, roll } = attitude;
    // Less than the whole angle, so that a board on its edge can still be seen.
    board.style.transform = `rotateX(${-pitch * 0.8}deg) rotateY(${roll * 0.8}deg)`;
    setText(angles, `pitch ${Math.round(pitch)}° · roll ${Math.round(roll)}°`);
  }

  function tick(): void {
    const from = attitude;
    attitude = { pitch: eased(from.pitch, target.pitch), roll: eased(from.roll, target.roll) };
    report("accel", seenFrom(attitude, GRAVITY));
    report("mag", seenFrom(attitude, field));
    report("gyro", turnRate(from, attitude, TICK_MILLIS / 1000));
    draw();
    movedAt = performance.now();
    const isMoving = from.pitch !== attitude.pitch || from.roll !== attitude.roll;
    timer = isMoving ? window.setTimeout(tick, TICK_MILLIS) : undefined;
  }

  /** The accelerometer holds the attitude, for other tabs too, so it is set even if no app reads it. */
  function report(sensor: string, values: Vector): void {
    for (const [at, value] of values.entries()) {
      const name = `${sensor}_${AXES[at]}`;
      const isFitted = name in resting || read.some((each) => each.startsWith(sensor));
      if (read.includes(name) || (sensor === "accel" && isFitted))
        give("sensors", { name, value: Number(value.toFixed(3)) });
    }
  }

  /** Shows what something else has done to the board: another tab, a slider or a recording. */
  function follow(acceleration: Vector): void {
    if (performance.now() - movedAt < SETTLING_MILLIS || !acceleration.some(Boolean)) return;
    const shown = seenFrom(attitude, GRAVITY);
    if (shown.every((value, at) => Math.abs(value - (acceleration[at] ?? 0)) < ROUNDING)) return;
    attitude = target = attitudeOf(acceleration);
    draw();
  }

  function aim(pitch: number, roll: number): void {
    const within = (degrees: number): number =>
      Math.round(clamp(degrees, -MOST_DEGREES, MOST_DEGREES));
    target = { pitch: within(pitch), roll: within(roll) };
    if (timer === undefined) tick();
  }

  onDrag(pad, (across, down) =>
    aim((2 * down - 1) * MOST_DEGREES, (2 * across - 1) * MOST_DEGREES),
  );
  pad.addEventListener("keydown", (event) => {
    const nudge = NUDGES[event.key];
    if (!nudge) return;
    event.preventDefault();
    aim(target.pitch + nudge.pitch, target.roll + nudge.roll);
  });
  // A page that left in mid-turn would leave the gyroscope turning for ever.
  window.addEventListener("pagehide", () => {
    if (timer === undefined) return;
    attitude = target;
    tick();
  });
  draw();
  return card(
    "Tilt",
    [pad],
    ({ sensors, acceleration }) => {
      follow(acceleration);
      read = Object.keys(sensors).filter((name) => /^(accel|gyro|mag)_/.test(name));
      return read.length > 0;
    },
    button("link", () => aim(0, 0), "Lay flat"),
  );
};
