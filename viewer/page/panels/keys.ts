import { bindingsFor, SHORTCUTS } from "../console/bindings.ts";
import { visibleParts } from "../console/visible-parts.ts";
import { element } from "../dom.ts";
import { card, type Panel } from "./panel.ts";

const SIGNS: Readonly<Record<string, string>> = {
  arrowup: "↑",
  arrowdown: "↓",
  arrowleft: "←",
  arrowright: "→",
  escape: "esc",
};

function entry(name: string, keys: readonly string[]): HTMLElement {
  const label = name.charAt(0).toUpperCase() + name.slice(1).toLowerCase();
  const caps = keys.map((key) => element("kbd", {}, Object.hasOwn(SIGNS, key) ? SIGNS[key] : key));
  return element("li", {}, element("span", {}, label), ...caps);
}

export const keys: Panel = (opening) => {
  const bindings = bindingsFor(opening.hardware.buttons);
  const taken = bindings.flatMap(({ keys }) => keys);
  // Home goes last, so that the other buttons stay in their pairs.
  const homeLast = bindings.toSorted((a, b) => +(a.role === "HOME") - +(b.role === "HOME"));
  const list = element(
    "ul",
    "keys",
    ...homeLast.map(({ button, keys }) => entry(button, keys)),
    ...Object.entries(SHORTCUTS).map(([name, key]) => !taken.includes(key) && entry(name, [key])),
  );
  return card("Keys", [list], (status) => visibleParts(opening, status).showsButtons);
};
