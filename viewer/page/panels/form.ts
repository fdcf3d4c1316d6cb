/** A form for a part's input. A field that is left empty is left out. */
import type { FormField } from "../../../devices/plain-panel.ts";
import { messageOf } from "../../../support/errors.ts";
import type { Schema } from "../../../support/shape.ts";
import { element } from "../dom.ts";
import { toast } from "../notices.ts";
import { hintFor, readTyped } from "./typed-value.ts";

type Choice = string | boolean | null;

interface Entry {
  readonly root: HTMLElement;
  /** Returns undefined while the field is empty. */
  read(): unknown;
}

/** Returns the choices of a value, or none for one that is typed. */
export function choicesOf(schema: Schema): (Choice | number)[] {
  const types = [schema.type].flat();
  const listed = types.includes("boolean") ? [true, false] : schema.examples;
  return listed ? [...listed, ...(types.includes("null") ? [null] : [])] : [];
}

/** Each option's value is its place in the list. */
export function selectOf(label: string, choices: readonly unknown[]): HTMLSelectElement {
  const options = choices.map((choice, value) =>
    element("option", { value }, String(choice ?? "none")),
  );
  return element("select", { "aria-label": label }, ...options);
}

function entryFor({ key, schema }: FormField): Entry {
  const label = key ?? "input";
  const row = (control: HTMLElement): HTMLElement =>
    element("label", "field", element("span", "name", label), control);
  const choices = choicesOf(schema);
  if (choices.length > 0) {
    const select = selectOf(label, ["", ...choices]);
    return { root: row(select), read: () => choices[select.selectedIndex - 1] };
  }
  const field = element("input", {
    type: "text",
    "aria-label": label,
    placeholder: hintFor(schema),
    spellcheck: "false",
  });
  return {
    root: row(field),
    read: () => (field.value === "" ? undefined : readTyped(field.value, schema, label)),
  };
}

export function formFor(fields: readonly FormField[], give: (input: unknown) => void): HTMLElement {
  const entries = fields.map((field) => ({ ...field, ...entryFor(field) }));
  const rootsOf = (isFolded: boolean): HTMLElement[] =>
    entries.filter((each) => each.isFolded === isFolded).map(({ root }) => root);
  const more =
    rootsOf(true).length > 0 &&
    element(
      "details",
      {},
      element("summary", {}, "More"),
      element("div", "rows", ...rootsOf(true)),
    );
  const form = element("form", "form", ...rootsOf(false), more, element("button", "tool", "Send"));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    try {
      const given = entries
        .map(({ key, read }) => [key, read()] as const)
        .filter(([, value]) => value !== undefined);
      const [first] = given;
      if (first) give(first[0] === null ? first[1] : Object.fromEntries(given));
    } catch (error) {
      toast(messageOf(error), "error");
    }
  });
  return form;
}
