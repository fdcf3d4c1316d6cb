import { keepRecent } from "../../devices/sim/recent.ts";
import type { Device } from "../../runtime/device.ts";
import type { EventOf } from "../../runtime/events.ts";
import { search as find, matches, type Pattern } from "../format/pattern.ts";
import { EVENTS_SHOWN } from "../wording.ts";
import { Watcher } from "./watcher.ts";

type Line = EventOf<"log">;
type Loss = EventOf<"log-lost">;

export interface LineFilter {
  readonly pattern: Pattern;
  readonly app?: string;
  readonly level?: string;
}

export interface LineSearch extends LineFilter {
  /** The first line that matched. */
  found?: Line;
  /** The first loss of text that this search should have seen. */
  loss?: Loss;
}

interface WantedLine extends LineSearch {
  /** The searches for unwanted lines that start where this one matches. */
  readonly followers: LineSearch[];
}

/** Wanted lines match in order, each once. An unwanted line is sought from the match before it. */
export class LogWatcher extends Watcher<"log" | "log-lost"> {
  /** The last few lines since the last match. */
  readonly passedOver: string[] = [];
  private readonly wanted: WantedLine[] = [];
  private matched = 0;
  private readonly unwanted = new Set<LineSearch>();

  constructor(device: Device) {
    super(device, ["log", "log-lost"]);
  }

  want(filter: LineFilter): LineSearch {
    const search = { ...filter, followers: [] };
    this.willSearch(filter.pattern);
    this.wanted.push(search);
    return search;
  }

  forbid(filter: LineFilter): LineSearch {
    const search = { ...filter };
    const previous = this.wanted.at(-1);
    this.willSearch(filter.pattern);
    if (previous) previous.followers.push(search);
    else this.unwanted.add(search);
    return search;
  }

  /** Ends a search that `forbid` began. */
  allow(search: LineSearch): void {
    this.unwanted.delete(search);
  }

  hasFound(search: LineSearch): boolean {
    this.catchUp();
    return search.found !== undefined;
  }

  protected take(event: Line | Loss): void {
    for (const search of this.unwanted) apply(search, event);
    const next = this.wanted[this.matched];
    if (!next) return;
    apply(next, event);
    if (next.found) {
      this.matched++;
      this.passedOver.length = 0;
      const rest = linesAfter(next.pattern, next.found);
      for (const search of next.followers) {
        this.unwanted.add(search);
        if (rest) apply(search, rest);
      }
    } else if (event.type === "log") keepRecent(this.passedOver, event.text, EVENTS_SHOWN);
  }
}

/** Returns the lines after the one where the match ends, since one call can log several. */
function linesAfter(pattern: Pattern, line: Line): Line | undefined {
  const end = find(pattern, line.text)?.end ?? line.text.length;
  const start = line.text.indexOf("\n", end - 1) + 1;
  return start > 0 && start < line.text.length
    ? { ...line, text: line.text.slice(start) }
    : undefined;
}

function apply(search: LineSearch, event: Line | Loss): void {
  if (search.found || (search.app ?? event.app) !== event.app) return;
  if (event.type === "log-lost") search.loss ??= event;
  else if (fitsLine(search, event)) search.found = event;
}

/** A terminal does not show the line break that ends a line, so `$` must ignore it. */
export function fitsLine({ pattern, app, level }: LineFilter, line: Line): boolean {
  const { text } = line;
  if ((app ?? line.app) !== line.app || (level ?? line.level) !== line.level) return false;
  if (matches(pattern, text)) return true;
  return text.endsWith("\n") && matches(pattern, text.replace(/\r?\n$/, ""));
}
