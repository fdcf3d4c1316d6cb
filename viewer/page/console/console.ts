import type { Notice, Opening, Status } from "../../protocol.ts";
import { send } from "../connection.ts";
import { assign, button, element } from "../dom.ts";
import { icon } from "../icons.ts";
import { noticeView } from "../notices.ts";
import { type Binding, bindingsFor } from "./bindings.ts";
import { Holds } from "./holds.ts";
import { Screen } from "./screen.ts";
import { visibleParts } from "./visible-parts.ts";

const DIRECTIONS = ["UP", "LEFT", "RIGHT", "DOWN"] as const;
const ACTIONS = ["X", "Y", "A", "B"];

/** What the case takes around the screen, in CSS pixels, by where its buttons are. See console.css. */
const MARGINS = {
  beside: { width: 332, height: 76 },
  below: { width: 36, height: 200 },
  none: { width: 36, height: 36 },
} as const;

/** The room for the name of one button, such as HOME, and its key, in characters. */
const ROOM_BETWEEN_CLUSTERS = 5;

const STUCK: Notice = {
  tone: "error",
  title: "The app is not answering",
  remedy:
    "It has not waited for a while, and may be in an endless loop. An app's main loop must call delay or sleep_ms.",
};

/** The device itself: its screen and its buttons, as large as the stage allows. */
export class Console {
  readonly screen = new Screen();
  readonly holds = new Holds();
  bindings: readonly Binding[] = [];
  showsScreen = false;
  readonly restart = button("tool", () => send({ type: "restart" }), icon("restart"), "Restart");
  private opening?: Opening;
  private showsButtons = false;
  private readonly caps = new Map<string, HTMLElement>();
  private readonly ending = noticeView("ending", this.restart);
  private readonly pad = element("div", "cluster pad");
  private readonly actions = element("div", "cluster actions");
  private readonly others = element("div", "others");
  private readonly body = element(
    "div",
    "console",
    this.pad,
    element("div", "glass", this.screen.root),
    this.actions,
    this.others,
  );
  readonly root = element(
    "section",
    { class: "stage", "aria-label": "Device" },
    this.body,
    this.ending.root,
  );

  constructor() {
    this.holds.onChange = (name, pressed) => this.caps.get(name)?.classList.toggle("down", pressed);
    new ResizeObserver(() => requestAnimationFrame(() => this.fit())).observe(this.root);
    // Zooming, or a move to another monitor, changes how large a pixel is.
    window.addEventListener("resize", () => this.fit());
  }

  begin(opening: Opening): void {
    this.holds.releaseAll();
    this.opening = opening;
    this.bindings = bindingsFor(opening.hardware.buttons);
    this.screen.resize(opening.screen);
    this.caps.clear();
    const caps = (wanted: (role: string) => boolean): HTMLElement[] =>
      this.bindings.filter(({ role = "" }) => wanted(role)).map((binding) => this.cap(binding));
    const isDirection = (role: string): boolean => DIRECTIONS.some((each) => each === role);
    this.pad.replaceChildren(...caps(isDirection));
    this.actions.replaceChildren(...caps((role) => ACTIONS.includes(role)));
    this.others.replaceChildren(...caps((role) => !isDirection(role) && !ACTIONS.includes(role)));
    assign(this.body, { "data-crowded": this.others.textContent.length > ROOM_BETWEEN_CLUSTERS });
    this.fit();
  }

  update(status: Status): void {
    if (!this.opening) return;
    const { phase, ending } = status;
    const { showsScreen, showsButtons } = visibleParts(this.opening, status);
    const notice = phase === "stuck" ? STUCK : ending;
    const over: Notice = { tone: "plain", title: "The run has ended" };
    // A scenario's verdict has its own panel, and leaves the screen in view.
    this.ending.update(phase === "ended" && !status.scenario ? (notice ?? over) : notice);
    assign(this.body, { "data-screen": showsScreen });
    if (showsScreen === this.showsScreen && showsButtons === this.showsButtons) return;
    Object.assign(this, { showsScreen, showsButtons });
    this.fit();
  }

  /** Puts the buttons wherever that leaves the screen larger. */
  private fit(): void {
    const { clientWidth, clientHeight } = this.root;
    const isStacked = getComputedStyle(this.root).getPropertyValue("--grows") !== "";
    const zoomWith = (buttons: keyof typeof MARGINS): number =>
      this.screen.zoomWithin({
        width: clientWidth - MARGINS[buttons].width,
        height: (isStacked ? innerHeight : clientHeight) - MARGINS[buttons].height,
      });
    const roomier =
      this.showsScreen && zoomWith("beside") >= zoomWith("below") ? "beside" : "below";
    const buttons = this.showsButtons ? roomier : "none";
    assign(this.body, { "data-buttons": buttons });
    this.screen.setZoom(zoomWith(buttons));
  }

  private cap({ button: name, role, keys: [key] }: Binding): HTMLElement {
    const direction = DIRECTIONS.find((each) => each === role);
    const cap = element(
      "button",
      {
        type: "button",
        class: "cap",
        "data-role": role,
        "aria-label": name,
        "aria-keyshortcuts": key,
      },
      direction ? icon(direction) : element("b", {}, name),
      key !== undefined && element("kbd", {}, key),
    );
    cap.addEventListener("pointerdown", ({ pointerId, button: which }) => {
      if (which !== 0) return;
      cap.setPointerCapture(pointerId);
      this.holds.hold(`pointer ${pointerId}`, name);
    });
    cap.addEventListener("lostpointercapture", ({ pointerId }) =>
      this.holds.release(`pointer ${pointerId}`),
    );
    cap.addEventListener("keydown", ({ key, code }) => {
      if (key === " " || key === "Enter") this.holds.hold(code, name);
    });
    cap.addEventListener("contextmenu", (event) => event.preventDefault());
    this.caps.set(name, cap);
    return cap;
  }
}
