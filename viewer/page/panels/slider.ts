import { assign, element, shape, type View } from "../dom.ts";

/** After the user has moved the slider, reports of the old value are still on their way for this long. */
export const SETTLING_MILLIS = 400;
const PLOT = { points: 100, height: 24 } as const;

export interface SliderOptions {
  readonly label: string;
  readonly unit: string;
  readonly min: number;
  readonly max: number;
  readonly step: number;
  set(value: number): void;
}

export interface Reading {
  /** Null while nothing answers. */
  readonly value: number | null;
  readonly micros: number;
}

/** A quantity to watch and to set: a plot of its recent values, a number to type, and a slider. */
export function slider({ label, unit, min, max, step, set }: SliderOptions): View<Reading> {
  const range = element("input", { type: "range", min, max, step, "aria-label": label });
  const field = element("input", {
    type: "number",
    step: "any",
    placeholder: "absent",
    "aria-label": `${label} value`,
  });
  const plot = plotOf((max - min) / 50);
  let touchedAt = Number.NEGATIVE_INFINITY;
  let isTyping = false;

  function show(value: number | null): void {
    range.value = String(value ?? min);
    const text = value === null ? "" : String(Number(value.toFixed(step < 0.01 ? 3 : 2)));
    if (!isTyping && field.value !== text) field.value = text;
  }

  function take({ valueAsNumber: value }: HTMLInputElement): void {
    isTyping = false;
    if (!(Math.abs(value) <= 1e9)) return;
    touchedAt = performance.now();
    show(value);
    set(value);
  }

  range.addEventListener("input", () => take(range));
  field.addEventListener("change", () => take(field));
  field.addEventListener("input", () => {
    isTyping = true;
  });
  field.addEventListener("blur", () => {
    isTyping = false;
  });
  return {
    root: element(
      "div",
      "slider",
      element("span", "name", label),
      plot.root,
      field,
      element("span", "unit", unit),
      range,
    ),
    update(reading) {
      if (performance.now() - touchedAt > SETTLING_MILLIS) show(reading.value);
      plot.update(reading);
    },
  };
}

/**
 * Returns a plot that scales to its values, but spans `leastSpan` at least, so that a steady value
 * looks steady.
 */
function plotOf(leastSpan: number): View<Reading> {
  const [area, line] = [shape("polygon", {}), shape("polyline", {})];
  const box = {
    viewBox: `0 -2 ${PLOT.points - 1} ${PLOT.height + 4}`,
    preserveAspectRatio: "none",
  };
  let values: number[] = [];
  let lastMicros = -1;
  return {
    root: element("span", { class: "plot", "aria-hidden": "true" }, shape("svg", box, area, line)),
    update({ value, micros }) {
      if (micros === lastMicros) return;
      // After a rewind, the values so far are of the future.
      if (micros < lastMicros) values = [];
      lastMicros = micros;
      if (value === null) values = [];
      else {
        values = values.length > 0 ? [...values.slice(1), value] : Array(PLOT.points).fill(value);
      }
      const [least, most] = [Math.min(...values), Math.max(...values)];
      const span = Math.max(most - least, leastSpan);
      const heightOf = (each: number): number =>
        (0.5 + ((least + most) / 2 - each) / span) * PLOT.height;
      const points = values.map((each, at) => `${at},${heightOf(each).toFixed(1)}`).join(" ");
      assign(line, { points });
      assign(area, {
        points: `${points} ${PLOT.points - 1},${PLOT.height + 2} 0,${PLOT.height + 2}`,
      });
    },
  };
}
