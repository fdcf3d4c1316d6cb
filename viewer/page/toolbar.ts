import { type Ability, type Opening, SPEEDS, type Status } from "../protocol.ts";
import { type ConnectionState, send } from "./connection.ts";
import { assign, button, element, setText } from "./dom.ts";
import { chooseApp, download } from "./files.ts";
import { formatSeconds } from "./format.ts";
import { type IconName, icon } from "./icons.ts";
import { toast } from "./notices.ts";

const PHASES = {
  running: "Running",
  paused: "Paused",
  rewound: "Rewound",
  seeking: "Replaying",
  stuck: "Not answering",
  frozen: "In the debugger",
  ended: "Ended",
  failed: "Failed",
  idle: "Idle",
};
const LINKS = { lost: "Reconnecting", over: "Closed" };

function tool(name: IconName, label: string, hint: string, action: () => void): HTMLButtonElement {
  return button({ class: "tool", title: hint }, action, icon(name), element("span", {}, label));
}

async function saveTest(): Promise<void> {
  const name = await download("test");
  if (name) toast(`Keep ${name} with the app, and run: akira test ${name}`);
}

/** The app's name and state, and the controls. */
export class Toolbar {
  private status?: Status;
  private opening?: Opening;
  private readonly name = element("h1", {}, "akira");
  private readonly version = element("span", "version");
  private readonly phase = element("span", { class: "phase", role: "status" }, "Connecting");
  private readonly clock = element("span", { class: "clock", title: "App time, and frames shown" });
  readonly pause = tool("pause", "Pause", "Pause (P)", () => send({ type: "pause" }));
  readonly resume = tool("play", "Resume", "Resume (P)", () => send({ type: "resume" }));
  readonly step = tool("step", "Step", "Step one frame (N)", () => send({ type: "step" }));
  readonly restart = tool("restart", "Restart", "Restart (R)", () => send({ type: "restart" }));
  private readonly speed = element(
    "select",
    { class: "tool speed", "aria-label": "Speed", title: "Speed" },
    ...SPEEDS.map((value) => element("option", { value, selected: value === 1 }, `${value}×`)),
  );
  private readonly screenshot = tool("camera", "Screenshot", "Save the screen", () =>
    download("screenshot"),
  );
  private readonly film = tool("film", "GIF", "Record a GIF", () =>
    this.status?.filming ? download("gif") : send({ type: "film" }),
  );
  private readonly test = tool(
    "test",
    "Save as test",
    "Save the run so far as a scenario",
    saveTest,
  );
  private readonly open = tool("open", "Load", "Load an app, or drop one on the page", chooseApp);
  private readonly tools = element(
    "fieldset",
    { class: "tools", "aria-label": "Controls", disabled: true },
    element("div", "group", this.pause, this.resume, this.step, this.speed, this.restart),
    element("div", "group", this.screenshot, this.film, this.test, this.open),
  );
  readonly root = element(
    "header",
    "toolbar",
    element("img", {
      src: document.querySelector<HTMLLinkElement>("link[rel=icon]")?.href,
      alt: "akira",
      width: 24,
      height: 24,
    }),
    element("div", "title", this.name, this.version),
    this.phase,
    this.clock,
    this.tools,
  );

  constructor() {
    this.resume.hidden = true;
    this.speed.addEventListener("change", () => {
      send({ type: "speed", speed: +this.speed.value });
      this.speed.blur();
    });
  }

  begin(opening: Opening): void {
    this.opening = opening;
  }

  update(status: Status, showsScreen: boolean, framesPerSecond: number): void {
    const { apps, phase, filming, micros, speed } = status;
    const can = (ability: Ability): boolean => this.opening?.abilities.includes(ability) ?? false;
    const isLive = phase !== "ended";
    const named = this.opening?.hostsApps ? apps.filter(({ running }) => running) : apps;
    if (speed !== this.status?.speed) this.speed.value = String(speed);
    this.status = status;
    setText(this.name, named.map(({ name }) => name).join(", ") || "No app is running");
    setText(this.version, named.length === 1 ? (named[0]?.version ?? "") : "");
    const title = `${this.name.textContent} · akira`;
    if (document.title !== title) document.title = title;
    const verdict = status.scenario?.verdict;
    const hasFailed = verdict ? verdict === "failed" : !isLive && status.ending?.tone === "error";
    const isIdle = phase === "running" && named.length === 0;
    const isRewound = status.timeline.at < status.timeline.end;
    const shown = isRewound ? "rewound" : hasFailed ? "failed" : isIdle ? "idle" : phase;
    this.say(shown, PHASES[shown]);
    const rate = showsScreen && shown === "running" ? ` · ${framesPerSecond} fps` : "";
    const still = showsScreen && phase !== "running" ? ` · frame ${status.frames}` : "";
    setText(
      this.clock,
      `${formatSeconds(micros).slice(0, phase === "running" ? -2 : undefined)} s${rate}${still}`,
    );
    this.swapPause(phase === "paused");
    for (const control of [this.pause, this.resume, this.step]) {
      assign(control, { disabled: !isLive || !can("pace") });
    }
    assign(this.speed, { disabled: !isLive || !can("speed") });
    assign(this.screenshot, { hidden: !showsScreen });
    assign(this.open, { hidden: !can("drive") });
    assign(this.test, { hidden: !can("test") });
    assign(this.film, {
      hidden: !showsScreen,
      disabled: (!isLive || isRewound) && !filming,
      "data-on": filming,
    });
    setText(this.film.lastChild as Node, filming ? "Save GIF" : "GIF");
  }

  showSeeking(micros: number): void {
    this.say("seeking", PHASES.seeking);
    setText(this.clock, `${formatSeconds(micros)} s`);
    this.swapPause(true);
    for (const control of [this.resume, this.step]) assign(control, { disabled: false });
  }

  setLink(link: ConnectionState): void {
    this.tools.disabled = link !== "open";
    if (link !== "open") this.say(link, LINKS[link]);
  }

  private say(phase: string, text: string): void {
    assign(this.phase, { "data-phase": phase });
    setText(this.phase, text);
  }

  private swapPause(isPaused: boolean): void {
    const [shown, other] = isPaused ? [this.resume, this.pause] : [this.pause, this.resume];
    const hadFocus = document.activeElement === other;
    assign(shown, { hidden: false });
    assign(other, { hidden: true });
    if (hadFocus) shown.focus();
  }
}
