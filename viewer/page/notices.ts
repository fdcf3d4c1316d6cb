import type { Notice } from "../protocol.ts";
import { assign, element, type View } from "./dom.ts";

const TOAST_MILLIS = { plain: 6000, error: 12_000 } as const;

export const toasts = element("div", { class: "toasts", role: "status" });

export function toast(text: string, tone: Notice["tone"] = "plain"): void {
  const shown = element("p", { class: "toast", "data-tone": tone }, text);
  toasts.replaceChildren(shown);
  setTimeout(() => shown.remove(), TOAST_MILLIS[tone]);
}

/** Hidden while there is no notice. */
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
        ...(detail ? [element("pre", { tabindex: 0 }, detail)] : []),
      );
    },
  };
}
