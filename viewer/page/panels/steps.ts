import type { ScenarioFailure } from "../../../scenario/result.ts";
import type { ScenarioStatus, Status } from "../../protocol.ts";
import { send } from "../connection.ts";
import { assign, button, element, keyed, setText, type View } from "../dom.ts";
import { formatSeconds } from "../format.ts";
import { card, type Panel } from "./panel.ts";

type Step = ScenarioStatus["steps"][number] & {
  readonly state: "done" | "current" | "failed" | "waiting";
};

function stepView(): View<Step> {
  const [number, words] = [element("span", "figure"), element("code")];
  const root = element("li", {}, element("span", "lamp"), number, words);
  return {
    root,
    update({ line, text, state }) {
      setText(number, String(line));
      setText(words, text);
      const isCurrent = state === "current" || state === "failed";
      assign(root, { "data-state": state, "aria-current": isCurrent && "step" });
    },
  };
}

/** A page keeps an image by its address, so each failure's pictures get a new one. */
let picturesShown = 0;

function pictureOf(side: "expected" | "seen"): HTMLElement {
  const src = `picture?of=${side}&${++picturesShown}`;
  const image = element("img", { src, alt: `The screen that was ${side}` });
  return element("a", { href: src, target: "_blank", title: "Open it at full size" }, image);
}

function failureParts(
  { file, hasPictures }: ScenarioStatus,
  failure: ScenarioFailure,
): HTMLElement[] {
  const { line, step, timeMs, remedy, situation } = failure;
  const place = line === undefined ? file : `${file}:${line}`;
  const side = (title: string, which: "expected" | "seen"): HTMLElement =>
    element(
      "div",
      {},
      element("dt", {}, title),
      element("dd", {}, hasPictures && pictureOf(which), failure[which]),
    );
  return [
    element("strong", {}, `Failed at ${formatSeconds(timeMs * 1000)} s`),
    element("code", {}, step === undefined ? place : `${place}: ${step}`),
    element("dl", {}, side("Expected", "expected"), side("Seen", "seen")),
    ...(remedy ? [element("p", {}, remedy)] : []),
    ...(situation ? [element("pre", {}, situation)] : []),
  ];
}

export const steps: Panel = () => {
  const name = element("h3");
  const progress = element("p", { class: "empty" });
  const list = keyed(
    element("ol", { class: "steps", tabindex: 0, "aria-label": "Steps", "data-arrows": true }),
    stepView,
  );
  const failure = element("div", { class: "failure", role: "alert", "data-tone": "error" });
  const hurry = button("link", () => send({ type: "hurry" }), "Skip to the verdict");
  const onward = button("link", () => send({ type: "continue" }));
  let shownFailure: string | undefined;
  let shownStep: Element | null = null;

  /** Scrolls only the list, and only when the step changes, so that the user can look elsewhere. */
  function follow(): void {
    const current = list.root.querySelector<HTMLElement>("[aria-current]");
    if (current === shownStep || list.root.clientHeight === 0) return;
    shownStep = current;
    if (current) list.root.scrollTop = current.offsetTop - list.root.clientHeight / 2;
  }

  function update({ scenario, timeline }: Status): boolean {
    if (!scenario) return false;
    const { first, at, count, verdict } = scenario;
    const hasFailedHere = verdict === "failed" && timeline.at >= timeline.end;
    const stateOf = (index: number): Step["state"] => {
      if (index !== at) return index < at ? "done" : "waiting";
      return hasFailedHere ? "failed" : "current";
    };
    setText(name, scenario.name);
    setText(
      progress,
      verdict === "passed" ? "Passed." : `Step ${Math.min(at + 1, count)} of ${count}`,
    );
    list.update(
      scenario.steps.map((step, index) => [
        String(first + index),
        { ...step, state: stateOf(first + index) },
      ]),
    );
    assign(hurry, { hidden: verdict !== undefined });
    assign(onward, { hidden: verdict === undefined });
    setText(onward, scenario.isLast ? "Finish" : "Next scenario");
    assign(failure, { hidden: !scenario.failure });
    // Another scenario may fail in the same words, with other pictures.
    const written = JSON.stringify([scenario.file, scenario.failure]);
    if (written !== shownFailure) {
      shownFailure = written;
      failure.replaceChildren(
        ...(scenario.failure ? failureParts(scenario, scenario.failure) : []),
      );
    }
    follow();
    return true;
  }

  const actions = element("span", {}, hurry, onward);
  return card("Scenario", [name, failure, list.root, progress], update, actions);
};
