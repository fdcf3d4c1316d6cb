import type { PinState } from "../../../devices/sim/console/gpio.ts";
import { give } from "../connection.ts";
import { assign, button, element, keyed, setText, type View } from "../dom.ts";
import { card, type Panel } from "./panel.ts";

/** An output is a lamp. An input is a switch as well, unless a button is wired to it. */
function pinView(pin: number, name: string | undefined, isButton: boolean): View<PinState> {
  let level = 0;
  const caption = element("small");
  const root = button(
    "pin",
    () => give("gpio", { pin, level: level === 0 }),
    element("i", "lamp"),
    element("b", {}, String(pin)),
    caption,
  );
  return {
    root,
    update(state) {
      const isInput = state.direction === "input";
      const label = `Pin ${pin}${name ? ` (${name})` : ""}, ${state.direction}`;
      level = state.level;
      setText(caption, name ?? (isInput ? "in" : "out"));
      assign(root, {
        "aria-label": label,
        "aria-pressed": String(level === 1),
        title: `${label}: ${level ? "high" : "low"}`,
        "data-direction": state.direction,
        disabled: !isInput || isButton,
      });
    },
  };
}

export const pins: Panel = ({ hardware }) => {
  const buttons = new Map(Object.entries(hardware.buttons).map(([name, { pin }]) => [pin, name]));
  const names = new Map(Object.entries(hardware.pins).map(([name, pin]) => [pin, name]));
  const grid = keyed<PinState>(element("div", "pins"), (key) =>
    pinView(+key, names.get(+key) ?? buttons.get(+key), buttons.has(+key)),
  );
  return card("Pins", [grid.root], ({ gpio }) => {
    grid.update(Object.entries(gpio));
    return Object.keys(gpio).length > 0;
  });
};
