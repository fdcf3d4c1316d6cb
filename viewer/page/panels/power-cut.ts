import { counted } from "../../../support/text.ts";
import { send } from "../connection.ts";
import { assign, button, element, setText } from "../dom.ts";
import { card, type Panel } from "./panel.ts";

const USERS_OF_FLASH = ["storage", "fs", "settings"];

/** Cuts the power now, or right after a number of changes to files or settings. */
export const powerCut: Panel = () => {
  let isArmed = false;
  const now = button("tool", () => send({ type: "power-cut" }), "Cut power now");
  const count = element("input", { type: "number", min: 1, value: 1, required: true });
  const arm = element("button", "tool");
  const form = element(
    "form",
    "form",
    element("label", "field", element("span", "name", "After changes"), count),
    arm,
  );
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    send({ type: "arm-power-cut", after: isArmed ? 0 : count.valueAsNumber });
  });
  const state = element("p", { class: "empty", role: "status" });
  const controls = element("div", "form", now, form, state);
  return card("Power cut", [controls], ({ uses, phase, armedCut, powerCuts }) => {
    const disabled = phase === "ended";
    isArmed = armedCut !== undefined;
    assign(now, { disabled });
    assign(arm, { disabled });
    assign(count, { disabled: disabled || isArmed });
    setText(arm, isArmed ? "Call off" : "Arm");
    const armed =
      armedCut && `${disabled ? "Never came" : "Armed"}: ${armedCut.seen} of ${armedCut.after}.`;
    setText(state, `${counted(powerCuts, "cut")} so far. ${armed ?? ""}`.trim());
    return USERS_OF_FLASH.some((family) => uses.includes(family));
  });
};
