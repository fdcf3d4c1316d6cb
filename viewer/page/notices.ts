import type { Notice } from "../protocol.ts";
import { assign, button, element, type View } from "./dom.ts";

const TOAST_MILLIS = 8000;

export const toasts = element("div", { class: "toasts", role: "status" });

/** A warning or an error stays until it is dismissed, or the next toast comes. */
export function toast(text: string, tone: Notice["tone"] = "plain"): void {
  const shown: HTMLElement = element(
    "div",
    { class: "toast", "data-tone": tone },
    element("p", {}, text),
    button("link", () => shown.remove(), "Dismiss"),
  );
  toasts.replaceChildren(shown);
  if (tone === "plain") setTimeout(() => shown.remove(), TOAST_MILLIS);
}

/** Returns a view that is hidden while there is no notice. */
export function noticeView(kind: string, action?: HTMLElement): View<Notice | undefined> {
  const root = element("div", { class: `notice ${kind}`, role: "alert", hidden: true });
  let shown: string | undefined;
  return {
    root,
    update(notice) {
      if (JSON.stringify(notice) === shown) return;
      shown = JSON.stringify(notice);
      assign(root, { hidden: !notice, "data-tone": notice?.tone });
      if (!notice) return;
      const { title, message, remedy, detail } = notice;
      root.replaceChildren(
        element("header", {}, element("strong", {}, title), action),
        ...(message ? [element("p", "cause", message)] : []),
        ...(remedy ? [element("p", "remedy", remedy)] : []),
        ...(detail ? [element("pre", {}, detail)] : []),
      );
      root.scrollIntoView({ block: "nearest" });
    },
  };
}
