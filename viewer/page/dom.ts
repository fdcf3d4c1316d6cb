import { clamp } from "../../support/clamp.ts";

/** Strings only ever become text nodes and attribute values, so nothing that an app says is markup. */
type Child = Node | string | false | undefined;
type Attributes = Readonly<Record<string, string | number | boolean | undefined>>;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  classOrAttributes: string | Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  assign(
    made,
    typeof classOrAttributes === "string" ? { class: classOrAttributes } : classOrAttributes,
  );
  made.append(...children.filter((child) => child !== false && child !== undefined));
  return made;
}

export function shape(tag: string, attributes: Attributes, ...children: Node[]): SVGElement {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  assign(made, attributes);
  made.append(...children);
  return made;
}

/** Sets only the attributes that differ, which keeps selections and saves the browser work. */
export function assign(target: Element, attributes: Attributes): void {
  for (const [name, value] of Object.entries(attributes)) {
    const text = value === true ? "" : String(value);
    if (value === false || value === undefined) target.removeAttribute(name);
    else if (target.getAttribute(name) !== text) target.setAttribute(name, text);
  }
}

export function setText(target: Node, text: string): void {
  if (target.textContent !== text) target.textContent = text;
}

export function button(
  attributes: string | Attributes,
  action: () => void,
  ...children: Child[]
): HTMLButtonElement {
  const made = element("button", attributes, ...children);
  made.type = "button";
  made.addEventListener("click", action);
  return made;
}

/** A piece of the page that shows some data. */
export interface View<Data> {
  readonly root: HTMLElement;
  update(data: Data): void;
}

/** Keeps one view for each key from one update to the next, so that it keeps the focus. */
export function keyed<Data>(
  root: HTMLElement,
  create: (key: string, first: Data) => View<Data>,
): View<readonly (readonly [key: string, data: Data])[]> {
  let views = new Map<string, View<Data>>();
  return {
    root,
    update(entries) {
      const earlier = views;
      views = new Map(entries.map(([key, data]) => [key, earlier.get(key) ?? create(key, data)]));
      for (const [key, view] of earlier) if (!views.has(key)) view.root.remove();
      for (const [key, data] of entries) views.get(key)?.update(data);
      for (const [at, view] of [...views.values()].entries()) {
        if (root.children[at] !== view.root) {
          root.insertBefore(view.root, root.children[at] ?? null);
        }
      }
    },
  };
}

/** Follows one pointer from its press on `target` until its release, wherever that is. */
export function onDrag(
  target: HTMLElement,
  move: (across: number, down: number) => void,
  end: () => void = () => undefined,
): void {
  let followed: number | undefined;
  const report = ({ clientX, clientY }: PointerEvent): void => {
    const { left, top, width, height } = target.getBoundingClientRect();
    move(clamp((clientX - left) / width, 0, 1), clamp((clientY - top) / height, 0, 1));
  };
  target.addEventListener("pointerdown", (event) => {
    if (event.button !== 0 || followed !== undefined) return;
    followed = event.pointerId;
    target.setPointerCapture(event.pointerId);
    report(event);
  });
  target.addEventListener("pointermove", (event) => {
    if (event.pointerId === followed) report(event);
  });
  target.addEventListener("lostpointercapture", ({ pointerId }) => {
    if (pointerId !== followed) return;
    followed = undefined;
    end();
  });
}
