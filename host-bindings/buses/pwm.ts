import type { Board } from "../../devices/board.ts";
import { PWM_CHANNELS } from "../../devices/sim/buses/pwm.ts";
import { andThen } from "../../support/eventually.ts";
import { scoped } from "../../support/scoped.ts";
import { within } from "../arguments.ts";
import { Claims } from "../claims.ts";
import { family } from "../define.ts";
import { i32 } from "../params.ts";

const pwm = family("pwm", { needs: "pwm" });

const MAX_HERTZ = 10_000_000;

const channelsOf = scoped(
  (board: Board) => new Claims("PWM channel", (channel) => board.pwm.disable(channel)),
);

export const PWM = [
  pwm({
    name: "pwm_set",
    doc: "Drives channel 0 to 3 until it is disabled or the app ends.",
    params: { channel: i32, freq_hz: i32, duty_pct: i32 },
    errors: {
      EINVAL: "a frequency outside 1 Hz to 10 MHz, or a duty outside 0 to 100",
      ENODEV: "no such channel",
      EBUSY: "another app drives the channel",
    },
    run({ app, board }, { channel, freq_hz, duty_pct }) {
      within(freq_hz, 1, MAX_HERTZ);
      within(duty_pct, 0, 100);
      within(channel, 0, PWM_CHANNELS - 1, "ENODEV");
      channelsOf(board).check(app, channel, "EBUSY");
      return andThen(board.pwm.set(channel, freq_hz, duty_pct), () =>
        channelsOf(board).take(app, channel),
      );
    },
  }),
  pwm({
    name: "pwm_disable",
    doc: "Holds the channel low, and frees it for other apps.",
    params: { channel: i32 },
    errors: { ENODEV: "no such channel", EPERM: "another app drives the channel" },
    run({ app, board }, { channel }) {
      within(channel, 0, PWM_CHANNELS - 1, "ENODEV");
      channelsOf(board).check(app, channel, "EPERM");
      return channelsOf(board).drop(channel);
    },
  }),
];
