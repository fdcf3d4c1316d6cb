/** The panel of any part that has none of its own. All that it knows of the part comes in the status. */
import type { PanelData } from "../../../devices/plain-panel.ts";
import { utf8Length } from "../../../support/bytes.ts";
import { MAX_MESSAGE_BYTES } from "../../protocol.ts";
import { send } from "../connection.ts";
import { element, keyed, setText, type View } from "../dom.ts";
import { toast } from "../notices.ts";
import { controlView } from "./controls.ts";
import { formFor } from "./form.ts";
import { cardElement, type Panel } from "./panel.ts";

type Timed = PanelData & { readonly micros: number };

function readingView(): View<readonly [string, string]> {
  const [name, value] = [element("dt", "name"), element("dd")];
  return {
    root: element("div", {}, name, value),
    update([label, text]) {
      setText(name, label);
      name.title = label;
      setText(value, text);
    },
  };
}

function partCard({ part, title, doc, controls, fields }: PanelData): View<Timed> {
  const give = (input: unknown): void => {
    const message = { type: "form", part, input } as const;
    if (utf8Length(JSON.stringify(message)) <= MAX_MESSAGE_BYTES) send(message);
    else toast(`An input from the page takes up to ${MAX_MESSAGE_BYTES} bytes`, "error");
  };
  const views = controls.map((each) => controlView(each, (value) => give({ [each.key]: value })));
  const readings = keyed(element("dl", "readings"), readingView);
  const form = fields.length > 0 && formFor(fields, give);
  const body = element("div", "rows", ...views.map(({ root }) => root), readings.root, form);
  const root = cardElement(title, [body]);
  root.querySelector("h2")?.setAttribute("title", doc ?? "");
  return {
    root,
    update(data) {
      for (const [at, { value }] of data.controls.entries())
        views[at]?.update({ value, micros: data.micros });
      readings.update(data.readings.map((reading, at) => [String(at), reading]));
    },
  };
}

/** A card is made anew when its controls or fields are no longer the same. */
function layoutOf({ part, controls, fields }: PanelData): string {
  return JSON.stringify([part, controls.map(({ key, schema }) => [key, schema]), fields]);
}

export const plain: Panel = () => {
  const cards = keyed<Timed>(element("div", "cards"), (_, first) => partCard(first));
  return {
    root: cards.root,
    update: ({ panels, micros }) =>
      cards.update(panels.map((each) => [layoutOf(each), { ...each, micros }])),
  };
};
