import type { Opening, Status } from "../../protocol.ts";
import { assign, element, type View } from "../dom.ts";

/** Creates a panel's view. It is called anew for each kind of board. */
export type Panel = (opening: Opening) => View<Status>;

/** Returns a titled card, which is shown while `update` returns true. */
export function card(
  title: string,
  content: readonly HTMLElement[],
  update: (status: Status) => boolean,
  aside?: HTMLElement,
): View<Status> {
  const root = cardElement(title, content, aside);
  root.hidden = true;
  return { root, update: (status) => assign(root, { hidden: !update(status) }) };
}

export function cardElement(
  title: string,
  content: readonly HTMLElement[],
  aside?: HTMLElement,
): HTMLElement {
  const heading = element("header", {}, element("h2", {}, title), aside);
  return element("section", { class: "card", "aria-label": title }, heading, ...content);
}
