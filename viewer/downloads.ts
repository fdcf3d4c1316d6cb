import { baseNameOf } from "../support/paths.ts";
import type { Timeline } from "./rewind/timeline.ts";

export interface Download {
  readonly file: string;
  /** A media type. */
  readonly type: string;
  readonly body: string | Uint8Array;
}

type Maker = (timeline: Timeline, query: URLSearchParams) => Promise<Download>;

/** The files that a page can ask for. Asking for the GIF ends its recording. */
export const DOWNLOADS = {
  async screenshot(timeline) {
    const session = await timeline.settled();
    return { file: `${session.stem}.png`, type: "image/png", body: await session.screenshot() };
  },
  async gif({ present: session }) {
    return { file: `${session.stem}.gif`, type: "image/gif", body: await session.finishFilm() };
  },
  async test(timeline) {
    const { file, text } = await timeline.scenario();
    return { file, type: "application/yaml", body: text };
  },
  async file(timeline, query) {
    const session = await timeline.settled();
    const path = query.get("path") ?? "";
    const body = await session.readFile(query.get("app") ?? "", path);
    return { file: baseNameOf(path), type: "application/octet-stream", body };
  },
} satisfies Record<string, Maker>;

export type DownloadName = keyof typeof DOWNLOADS;
