import { between, either, fields, mapOf, whole } from "../../support/shape.ts";
import { step } from "./define.ts";

const channelNumber = whole(0, 7);

export const adc = step({
  name: "adc",
  doc: "Sets analog inputs, by channel: 0 to 4095, or { millivolts: 1650 }.",
  value: mapOf(either(whole(0, 4095), fields({ millivolts: between(0, 3300) }, "millivolts"))),
  prepare(entries) {
    const inputs = entries.map(([key, value]) => ({
      channel: channelNumber(/^\d+$/.test(key) ? Number(key) : key, "An ADC channel"),
      ...(typeof value === "number" ? { value } : value),
    }));
    return ({ device }) => Promise.all(inputs.map((input) => device.send("adc", input)));
  },
});
