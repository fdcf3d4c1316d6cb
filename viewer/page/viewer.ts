import type { Notice, Status } from "../protocol.ts";
import { type ConnectionState, connect, type Host } from "./connection.ts";
import { SHORTCUTS } from "./console/bindings.ts";
import { Console } from "./console/console.ts";
import { listenToGamepads } from "./console/gamepad.ts";
import { listenToKeys } from "./console/keyboard.ts";
import { assign, element, type View } from "./dom.ts";
import { Drawer } from "./drawer.ts";
import { dropZone } from "./files.ts";
import { noticeView, toast, toasts } from "./notices.ts";
import { PANELS } from "./panels/index.ts";
import { TimelineBar } from "./timeline.ts";
import { Toolbar } from "./toolbar.ts";

const LINK_NOTICES: Partial<Record<ConnectionState, Notice>> = {
  lost: { tone: "error", title: "The connection to akira is lost", message: "Trying again…" },
  over: { tone: "plain", title: "akira has ended", message: "The next run prints a new address." },
};

export interface Extras {
  readonly above?: readonly HTMLElement[];
  readonly below?: readonly HTMLElement[];
}

/** Fills the page. `extras` stand around the panels. */
export function showViewer(host: Host, { above = [], below = [] }: Extras = {}): void {
  const toolbar = new Toolbar();
  const device = new Console();
  const timeline = new TimelineBar();
  const drawer = new Drawer();
  const banner = noticeView("banner");
  const side = element("fieldset", { class: "panels", "aria-label": "Panels" });
  const main = element("main", {}, device.root, timeline.root, side, drawer.root);
  let panels: View<Status>[] = [];
  let madeFor = "";

  document.body.append(toolbar.root, banner.root, main, toasts, dropZone());

  const bindings = (): typeof device.bindings => device.bindings;
  listenToGamepads(device.holds, bindings);
  listenToKeys(
    device.holds,
    bindings,
    new Map([
      [SHORTCUTS.pause, () => (toolbar.pause.hidden ? toolbar.resume : toolbar.pause).click()],
      [SHORTCUTS.step, () => toolbar.step.click()],
      [SHORTCUTS.back, () => timeline.back.click()],
      [SHORTCUTS.restart, () => toolbar.restart.click()],
    ]),
  );

  connect(host, {
    opening(opening) {
      toolbar.begin(opening);
      device.begin(opening);
      drawer.begin();
      // A restart on the same board keeps the panels, and so the focus and the scroll position.
      if (JSON.stringify(opening) === madeFor) return;
      madeFor = JSON.stringify(opening);
      panels = PANELS.map((panel) => panel(opening));
      side.replaceChildren(...above, ...panels.map(({ root }) => root), ...below);
    },
    status(status) {
      device.update(status);
      assign(main, { "data-screenless": !device.showsScreen, "data-seeking": false });
      timeline.update(status.timeline);
      toolbar.update(status, device.showsScreen, device.screen.framesPerSecond);
      banner.update(status.problem);
      for (const view of [...panels, drawer]) view.update(status);
    },
    seeking(status) {
      assign(main, { "data-seeking": true });
      timeline.update(status);
      toolbar.showSeeking(status.at);
    },
    frame: (pixels) => device.screen.paint(pixels),
    refusal: (message) => toast(message, "error"),
    link(link, message) {
      toolbar.setLink(link);
      const notice = LINK_NOTICES[link];
      banner.update(notice && { ...notice, detail: message });
      timeline.root.inert = link !== "open";
      side.disabled = link !== "open";
      device.restart.hidden = link !== "open";
    },
  });
}
