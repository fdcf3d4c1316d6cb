import { give } from "../connection.ts";
import { element, keyed, setText, type View } from "../dom.ts";
import { card, type Panel } from "./panel.ts";

const RECEIVERS = {
  rf: "A radio packet",
  mesh: "A mesh message",
  uart: "A line on UART 0",
} as const;

type Receiver = keyof typeof RECEIVERS;

function sender(part: Receiver): View<unknown> {
  const label = RECEIVERS[part];
  const field = element("input", {
    type: "text",
    maxlength: 200,
    placeholder: label,
    "aria-label": label,
  });
  const root = element("form", "sender", field, element("button", "tool", "Send"));
  root.addEventListener("submit", (event) => {
    event.preventDefault();
    if (field.value) give(part, { data: part === "uart" ? `${field.value}\r\n` : field.value });
    field.value = "";
  });
  return { root, update: () => undefined };
}

/** What the app sends is listed under Traffic. */
export const incoming: Panel = () => {
  const rows = keyed(element("div", "rows"), (part) => sender(part as Receiver));
  return card("Send to the board", [rows.root], ({ uses }) => {
    const parts = Object.keys(RECEIVERS).filter((part) => uses.includes(part));
    rows.update(parts.map((part) => [part, undefined]));
    return parts.length > 0;
  });
};

export const hid: Panel = () => {
  const box = element("pre", { class: "typed", tabindex: 0 });
  return card("Typed over HID", [box], ({ typed, uses }) => {
    if (typed !== box.textContent) {
      setText(box, typed);
      box.scrollTop = box.scrollHeight;
    }
    return uses.includes("hid");
  });
};
