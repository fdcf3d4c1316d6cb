import { FEEDS, type FeedName, type Line, type Status } from "../protocol.ts";
import { send } from "./connection.ts";
import { assign, button, element } from "./dom.ts";
import { formatSeconds } from "./format.ts";

const MAX_LINES = 500;

const WORDING = {
  log: { title: "Log", empty: "Nothing has been logged." },
  calls: { title: "Host calls", empty: "No call has passed the filter." },
  traffic: { title: "Traffic", empty: "Nothing has been sent." },
} as const;

/** The log, the trace and what the board sends, one at a time. */
export class Drawer {
  private shown: FeedName = "log";
  private hasHadTraffic = false;
  private tracedWith?: string;
  private readonly filter = element("input", {
    type: "search",
    maxlength: 200,
    "aria-label": "Filter the calls",
    placeholder: "Filter, such as: storage  -display  denied",
  });
  private readonly pages = FEEDS.map((name) => ({
    name,
    tab: button({ role: "tab", "data-arrows": true }, () => this.select(name), WORDING[name].title),
    list: element("div", {
      class: "lines",
      role: "tabpanel",
      tabindex: 0,
      "aria-label": WORDING[name].title,
      "data-empty": WORDING[name].empty,
      "data-arrows": true,
    }),
  }));
  private readonly tabs = element("div", { role: "tablist" }, ...this.pages.map(({ tab }) => tab));
  private readonly clear = button("link", () => this.empty(this.shown), "Clear");
  readonly root = element(
    "section",
    { class: "drawer", "aria-label": "Output" },
    element("header", {}, this.tabs, this.filter, this.clear),
    ...this.pages.map(({ list }) => list),
  );

  constructor() {
    this.filter.addEventListener("input", () => this.retrace());
    this.tabs.addEventListener("keydown", ({ key }) => {
      const way = { ArrowLeft: -1, ArrowRight: 1 }[key];
      if (!way) return;
      const present = this.pages.filter(({ tab }) => !tab.hidden);
      const at = present.findIndex(({ name }) => name === this.shown);
      const next = present.at((at + way) % present.length)?.tab;
      next?.click();
      next?.focus();
    });
    this.select("log");
  }

  begin(): void {
    this.hasHadTraffic = false;
    for (const name of FEEDS) this.empty(name);
    this.retrace();
  }

  update({ lines, panels, apps, tracedWith }: Status): void {
    // Calls that were on their way when the filter was changed have been shown since.
    if (tracedWith !== this.tracedWith) this.empty("calls");
    this.tracedWith = tracedWith;
    this.hasHadTraffic ||= lines.traffic.length > 0;
    const talks = this.hasHadTraffic || panels.some(({ hasTraffic }) => hasTraffic);
    if (!talks && this.shown === "traffic") this.select("log");
    for (const { name, tab, list } of this.pages) {
      assign(tab, { hidden: name === "traffic" && !talks });
      if (lines[name].length === 0) continue;
      const isAtEnd = list.scrollHeight - list.scrollTop - list.clientHeight < 30;
      list.append(
        ...lines[name].map((line) => rowFor(line, name === "traffic" || apps.length > 1)),
      );
      while (list.childElementCount > MAX_LINES) list.firstElementChild?.remove();
      if (isAtEnd) list.scrollTop = list.scrollHeight;
    }
  }

  private select(wanted: FeedName): void {
    this.shown = wanted;
    for (const { name, tab, list } of this.pages) {
      const isShown = name === wanted;
      assign(tab, { "aria-selected": String(isShown), tabindex: isShown ? 0 : -1 });
      list.hidden = !isShown;
      list.scrollTop = list.scrollHeight;
    }
    this.filter.hidden = wanted !== "calls";
    this.retrace();
  }

  /** The host traces only while the trace is on show. */
  private retrace(): void {
    this.empty("calls");
    send({ type: "trace", filter: this.shown === "calls" ? this.filter.value : null });
  }

  private empty(wanted: FeedName): void {
    this.pages.find(({ name }) => name === wanted)?.list.replaceChildren();
  }
}

function rowFor({ micros, source, text, tone }: Line, withSource: boolean): HTMLElement {
  return element(
    "p",
    { "data-tone": tone },
    element("time", {}, formatSeconds(micros)),
    withSource && source !== "" && element("b", {}, source),
    element("span", {}, text),
  );
}
