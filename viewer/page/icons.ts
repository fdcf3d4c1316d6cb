import { shape } from "./dom.ts";

/** Strokes on a 16 by 16 grid. */
const PATHS = {
  pause: "M5.5 3.5v9M10.5 3.5v9",
  play: "M5 3.2v9.6L12.6 8z",
  step: "M3.5 3.5v9L9.7 8zM12.5 3.5v9",
  back: "M12.5 3.5v9L6.3 8zM3.5 3.5v9",
  restart: "M3.1 6.5a5.1 5.1 0 1 1 .3 3.8M2.8 2.8v3.9h3.9",
  camera: "M2 5h2.8L6 3.2h4L11.2 5H14v8H2zM8 6.8a2 2 0 1 0 0 4a2 2 0 0 0 0-4",
  film: "M2 4h8.5v8H2zM10.5 7L14 5v6l-3.5-2",
  test: "M4 2h5.5L12.5 5v9H4zM6.2 9.3l1.5 1.5 2.6-3.2",
  open: "M8 10.5v-8M5 5.3l3-3 3 3M2.5 10v3.5h11V10",
  UP: "M4 10l4-4 4 4",
  DOWN: "M4 6l4 4 4-4",
  LEFT: "M10 4L6 8l4 4",
  RIGHT: "M6 4l4 4-4 4",
} as const;

export type IconName = keyof typeof PATHS;

export function icon(name: IconName): SVGElement {
  const attributes = { class: "icon", viewBox: "0 0 16 16", "aria-hidden": "true" };
  return shape("svg", attributes, shape("path", { d: PATHS[name] }));
}
