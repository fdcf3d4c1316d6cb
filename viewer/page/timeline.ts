import { MARK_COLUMNS, MARKS, type Skip, type TimelineStatus } from "../protocol.ts";
import { send } from "./connection.ts";
import { assign, button, element, onDrag, setText, shape } from "./dom.ts";
import { formatSeconds } from "./format.ts";
import { icon } from "./icons.ts";

const MARK_NAMES = { input: "inputs", log: "log", denial: "denials", trap: "trap" } as const;

/** Where each kind of mark stands on a track that is 20 high. */
const LANES = { input: "1v7", log: "12v7", denial: "5v10", trap: "0v20" } as const;

const SKIPS: Readonly<Record<string, Skip>> = {
  ArrowLeft: { to: "frame", way: "back" },
  ArrowDown: { to: "frame", way: "back" },
  ArrowRight: { to: "frame", way: "on" },
  ArrowUp: { to: "frame", way: "on" },
  PageDown: { to: "mark", way: "back" },
  PageUp: { to: "mark", way: "on" },
};

/** The run from its start to its end, with a handle on the moment on show. */
export class TimelineBar {
  private status?: TimelineStatus;
  /** The time under the pointer, during a drag. */
  private dragged?: number;
  readonly back = button(
    { class: "tool", title: "Step one frame back (B)", "aria-label": "Step back" },
    () => send({ type: "skip", to: "frame", way: "back" }),
    icon("back"),
  );
  private readonly marks = MARKS.map((kind) => ({
    kind,
    path: shape("path", { "data-mark": kind }),
    key: element("li", { "data-mark": kind }, MARK_NAMES[kind]),
  }));
  private readonly track = element(
    "div",
    { class: "track", role: "slider", tabindex: 0, "aria-label": "Time", "data-arrows": true },
    shape(
      "svg",
      { viewBox: `0 0 ${MARK_COLUMNS - 1} 20`, preserveAspectRatio: "none", "aria-hidden": "true" },
      ...this.marks.map(({ path }) => path),
    ),
    element("div", "handle"),
  );
  private readonly time = element("span", "figure");
  private readonly controls = element(
    "div",
    "controls",
    this.back,
    this.track,
    this.time,
    element("ul", { "aria-label": "Marks" }, ...this.marks.map(({ key }) => key)),
  );
  private readonly obstacle = element("p", { class: "empty", role: "status", hidden: true });
  readonly root = element(
    "section",
    { class: "timeline", "aria-label": "Timeline" },
    this.controls,
    this.obstacle,
  );

  constructor() {
    onDrag(
      this.track,
      (across) => this.drag(across),
      () => {
        this.dragged = undefined;
      },
    );
    this.track.addEventListener("keydown", (event) => {
      const { key } = event;
      const skip = SKIPS[key];
      if (skip) send({ type: "skip", ...skip });
      else if (key === "Home") send({ type: "seek", micros: 0 });
      else if (key === "End") send({ type: "seek", micros: Number.MAX_SAFE_INTEGER });
      else return;
      event.preventDefault();
    });
  }

  update(status: TimelineStatus): void {
    const { start, end, marks, replayed, obstacle } = status;
    const at = this.dragged ?? status.at;
    this.status = status;
    assign(this.controls, { hidden: obstacle !== undefined });
    assign(this.obstacle, { hidden: obstacle === undefined });
    setText(this.obstacle, obstacle ?? "");
    const place = `${formatSeconds(at)} of ${formatSeconds(end)} s`;
    assign(this.track, {
      "aria-valuemin": formatSeconds(start),
      "aria-valuemax": formatSeconds(end),
      "aria-valuenow": formatSeconds(at),
      "aria-valuetext": place,
      "aria-busy": String(replayed !== undefined),
    });
    const share = at < end ? (at - start) / (end - start) : 1;
    this.track.style.setProperty("--at", String(share));
    this.track.style.setProperty("--done", String(share * (replayed ?? 1)));
    const rest = at < end ? place : `${formatSeconds(end).slice(0, -2)} s`;
    setText(this.time, replayed === undefined ? rest : `Replaying ${Math.floor(100 * replayed)}%`);
    for (const { kind, path, key } of this.marks) {
      const columns = marks[kind] ?? [];
      assign(path, { d: columns.map((column) => `M${column} ${LANES[kind]}`).join("") });
      assign(key, { hidden: columns.length === 0 });
    }
  }

  private drag(across: number): void {
    if (!this.status) return;
    const { start, end } = this.status;
    this.dragged = Math.round(start + across * (end - start));
    // The run may have gone on since the last status.
    send({ type: "seek", micros: across < 1 ? this.dragged : Number.MAX_SAFE_INTEGER });
    this.update(this.status);
  }
}
