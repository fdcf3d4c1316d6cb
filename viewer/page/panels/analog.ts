import { give } from "../connection.ts";
import { clamp, element, keyed, type View } from "../dom.ts";
import { card, type Panel } from "./panel.ts";
import { type Reading, slider } from "./slider.ts";

function analogSlider(key: string): View<Reading> {
  const isDial = key === "dial";
  const max = isDial ? 255 : 4095;
  const set = (typed: number): void => {
    const value = clamp(Math.round(typed), 0, max);
    if (isDial) give("dial", { value });
    else give("adc", { channel: +key, value });
  };
  return slider({ label: isDial ? key : `adc ${key}`, unit: `/${max}`, min: 0, max, step: 1, set });
}

export const analog: Panel = () => {
  const rows = keyed(element("div", "rows"), analogSlider);
  return card("Analog inputs", [rows.root], ({ adc, dial, uses, micros }) => {
    const values = Object.entries<number>(adc);
    if (uses.includes("input_get_dial")) values.push(["dial", dial]);
    rows.update(values.map(([key, value]) => [key, { value, micros }]));
    return values.length > 0;
  });
};
