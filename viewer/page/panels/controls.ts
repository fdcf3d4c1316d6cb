/** Controls that show one value of a part's state, and set it at once. */
import type { Control } from "../../../devices/plain-panel.ts";
import { assign, button, element, type View } from "../dom.ts";
import { choicesOf, selectOf } from "./form.ts";
import { SETTLING_MILLIS, slider } from "./slider.ts";

/** A wider range is typed, since a slider could not reach most of it. */
const WIDEST_SLIDER = 4096;

type Value = Control["value"];
type ControlView = View<{ readonly value: Value; readonly micros: number }>;
type Setter = (value: Value) => void;

export function controlView({ key, schema, value }: Control, set: Setter): ControlView {
  if (typeof value === "boolean") return switchView(key, set);
  if (typeof value !== "number") {
    const choices = choicesOf(schema);
    const select = selectOf(key, choices);
    return entryView(
      key,
      select,
      (shown) => `${choices.indexOf(shown)}`,
      () => set(choices[select.selectedIndex] ?? null),
    );
  }
  const { minimum: min = 0, maximum: max = min } = schema;
  const isWhole = [schema.type].flat().includes("integer");
  if (max - min > WIDEST_SLIDER) {
    const field = element("input", {
      type: "number",
      min,
      max,
      step: isWhole ? 1 : "any",
      "aria-label": key,
    });
    return entryView(key, field, String, () => field.value && set(field.valueAsNumber));
  }
  const view = slider({
    label: key,
    unit: "",
    min,
    max,
    step: isWhole ? 1 : (max - min) / 100,
    set,
  });
  return {
    root: view.root,
    update: ({ value, micros }) => view.update({ value: Number(value), micros }),
  };
}

function row(key: string, control: HTMLElement): HTMLElement {
  return element("label", "field", element("span", "name", key), control);
}

function switchView(key: string, set: Setter): ControlView {
  let isOn = false;
  const toggle = button({ class: "switch", role: "switch", "aria-label": key }, () => set(!isOn));
  return {
    root: row(key, toggle),
    update({ value }) {
      isOn = value === true;
      assign(toggle, { "aria-checked": String(isOn) });
    },
  };
}

/** Returns a view that follows the state, except while the user is changing it. */
function entryView(
  key: string,
  entry: HTMLInputElement | HTMLSelectElement,
  spell: (value: Value) => string,
  commit: () => void,
): ControlView {
  let heldUntil = 0;
  entry.addEventListener("input", () => {
    heldUntil = Number.POSITIVE_INFINITY;
  });
  for (const type of ["change", "blur"]) {
    entry.addEventListener(type, () => {
      heldUntil = performance.now() + SETTLING_MILLIS;
    });
  }
  entry.addEventListener("change", commit);
  return {
    root: row(key, entry),
    update({ value }) {
      if (performance.now() >= heldUntil && entry.value !== spell(value))
        entry.value = spell(value);
    },
  };
}
