import { within } from "../arguments.ts";
import { family } from "../define.ts";
import { i32 } from "../params.ts";

const adc = family("adc", { needs: "adc" });

const LAST_CHANNEL = 3;

const errors = { EINVAL: "a channel outside 0 to 3" };

export const ADC = [
  adc({
    name: "adc_read",
    doc: "One sample, from 0 to 4095.",
    params: { channel: i32 },
    roles: { result: "source" },
    errors,
    run: ({ board }, { channel }) => board.adc.read(within(channel, 0, LAST_CHANNEL)),
  }),
  adc({
    name: "adc_read_mv",
    doc: "One sample in millivolts, against a 3300 mV reference.",
    params: { channel: i32 },
    roles: { result: "source" },
    errors,
    run: ({ board }, { channel }) => board.adc.readMillivolts(within(channel, 0, LAST_CHANNEL)),
  }),
];
