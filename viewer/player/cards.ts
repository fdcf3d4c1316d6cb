/** The parts of the page that only an exported one has. */
import { printable } from "../../support/text.ts";
import type { AuditSummary } from "../export/contents.ts";
import { button, element } from "../page/dom.ts";
import { chooseApp } from "../page/files.ts";
import { cardElement } from "../page/panels/panel.ts";

const TONES = { high: "error", medium: "warning", low: "quiet" } as const;

function rating(level: keyof typeof TONES, text: string = level): HTMLElement {
  return element("span", { class: "rating", "data-tone": TONES[level] }, text);
}

function auditOf({
  name,
  version,
  risk,
  capabilities,
  details,
  findings,
}: AuditSummary): HTMLElement {
  const rights = capabilities.map(({ name, risk, reason, status }) =>
    element(
      "li",
      {},
      element("span", "name", printable(name)),
      rating(risk),
      element("small", "reason", `${reason} (${status})`),
    ),
  );
  const facts = details.flatMap(([label, text]) => [
    element("dt", {}, label),
    element("dd", {}, printable(text)),
  ]);
  const found = findings.map(({ severity, message }) =>
    element("li", {}, element("span", {}, printable(message)), rating(severity)),
  );
  return element(
    "details",
    { class: "audit", open: true },
    element("summary", {}, printable(`${name} ${version}`), rating(risk, `${risk} risk`)),
    rights.length > 0
      ? element("ul", {}, ...rights)
      : element("p", "empty", "It asks for no capability."),
    facts.length > 0 && element("dl", {}, ...facts),
    found.length > 0
      ? element("ul", { "aria-label": "Findings" }, ...found)
      : element("p", "empty", "No findings."),
  );
}

export interface AuditCard {
  readonly root: HTMLElement;
  /** Call when another app has replaced those that were audited. */
  withdraw(): void;
}

export function auditCard(audits: readonly AuditSummary[]): AuditCard {
  const list = element("div", "rows", ...audits.map(auditOf));
  const note = element("span", "figure", "made at export");
  return {
    root: cardElement("Audit", [list], note),
    withdraw() {
      note.remove();
      list.replaceChildren(
        element("p", "empty", "None: this app was dropped on the page. akira audit gives one."),
      );
    },
  };
}

/** Wiping takes a second click, since it cannot be undone. */
export function storageCard(wipe: () => void): HTMLElement {
  const ask = (isAsking: boolean): void => {
    offer.hidden = isAsking;
    question.hidden = !isAsking;
    (isAsking ? keep : offer).focus();
  };
  const offer = button("link", () => ask(true), "Wipe");
  const keep = button("link", () => ask(false), "Keep");
  const confirm = button(
    "link",
    () => {
      ask(false);
      wipe();
    },
    "Wipe and restart",
  );
  const question = element("p", { class: "choices", hidden: true }, confirm, keep);
  const text = element(
    "p",
    "empty",
    "This browser keeps the app's files and settings for this page.",
  );
  return cardElement("Saved data", [text, question], offer);
}

/** Stands in for the device until an app is running. */
export function welcome(): HTMLElement {
  return element(
    "section",
    "welcome",
    element("h2", {}, "Drop an AkiraOS app here"),
    element("p", {}, "A .wasm or an .akpkg. It runs in this page, and is sent nowhere."),
    button("tool", chooseApp, "Choose a file"),
  );
}
