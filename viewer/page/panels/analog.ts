import { clamp } from "../../../support/clamp.ts";
import { give } from "../connection.ts";
import { element, keyed, type View } from "../dom.ts";
import { card, type Panel } from "./panel.ts";
import { type Reading, slider } from "./slider.ts";

const FULL_SCALE = 4095;

function analogSlider(channel: string): View<Reading> {
  const set = (typed: number): void =>
    give("adc", { channel: +channel, value: clamp(Math.round(typed), 0, FULL_SCALE) });
  const range = { min: 0, max: FULL_SCALE, step: 1 };
  return slider({ label: `adc ${channel}`, unit: `/${FULL_SCALE}`, ...range, set });
}

export const analog: Panel = () => {
  const rows = keyed(element("div", "rows"), analogSlider);
  return card("Analog inputs", [rows.root], ({ adc, micros }) => {
    const values = Object.entries<number>(adc);
    rows.update(values.map(([channel, value]) => [channel, { value, micros }]));
    return values.length > 0;
  });
};
