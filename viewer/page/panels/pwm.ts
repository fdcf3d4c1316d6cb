import type { PwmOutput } from "../../../devices/sim/buses/pwm.ts";
import { assign, element, keyed, setText, shape, type View } from "../dom.ts";
import { card, type Panel } from "./panel.ts";

/** Returns the path of four periods of the wave, each 100 wide. */
function waveOf(duty: number): string {
  if (duty % 100 === 0) return duty === 0 ? "0,10 400,10" : "0,0 400,0";
  const period = (start: number): string =>
    `${start},10 ${start},0 ${start + duty},0 ${start + duty},10 ${start + 100},10`;
  return [0, 100, 200, 300].map(period).join(" ");
}

function channelView(channel: string): View<PwmOutput> {
  const wave = shape("polyline", {});
  const figures = element("span", "figure");
  const plot = shape(
    "svg",
    { viewBox: "0 -1 400 12", preserveAspectRatio: "none", "aria-hidden": "true" },
    wave,
  );
  return {
    root: element(
      "div",
      "pwm",
      element("span", "name", `pwm ${channel}`),
      element("span", "plot", plot),
      figures,
    ),
    update({ hertz, duty }) {
      assign(wave, { points: waveOf(duty) });
      setText(figures, hertz === 0 ? "off" : `${hertz} Hz · ${duty}%`);
    },
  };
}

export const pwm: Panel = () => {
  const rows = keyed(element("div", "rows"), channelView);
  return card("PWM", [rows.root], ({ pwm, uses }) => {
    rows.update(pwm.map((output) => [String(output.channel), output]));
    return uses.includes("pwm");
  });
};
