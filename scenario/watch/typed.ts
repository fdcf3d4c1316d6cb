import type { Device } from "../../runtime/device.ts";
import type { EventOf } from "../../runtime/events.ts";
import { matches, type Pattern, search } from "../format/pattern.ts";
import { reachOf } from "./stream.ts";
import { Watcher } from "./watcher.ts";

interface Wanted {
  readonly pattern: Pattern;
  /** Where a match in the dropped text ends, counted from the first character typed. */
  end?: number;
}

/** The text box of the computer that an app types on. Its older text is searched, and then dropped. */
export class TypedWatcher extends Watcher<"hid"> {
  /** The end of what the box holds. */
  text = "";
  /** How many characters come before `text`. */
  private offset = 0;
  private reach = 0;
  private readonly wanted = new Set<Wanted>();

  constructor(device: Device) {
    super(device, ["hid"]);
  }

  /** Returns a function that tells whether the box now holds a match, until it first does. */
  want(pattern: Pattern): () => boolean {
    const wanted: Wanted = { pattern };
    this.wanted.add(wanted);
    this.willSearch(pattern);
    this.reach = Math.max(this.reach, reachOf({ text: pattern }));
    return () => {
      this.catchUp();
      const holds = wanted.end !== undefined || this.holdsNow(pattern);
      if (holds) this.wanted.delete(wanted);
      return holds;
    };
  }

  protected take(event: EventOf<"hid">): void {
    if (event.device !== "keyboard") return;
    if (event.key.endsWith("Backspace")) this.erase();
    else this.text += event.text;
    if (this.text.length >= 3 * this.reach) this.dropOldest();
  }

  private holdsNow(pattern: Pattern): boolean {
    return this.offset === 0 ? matches(pattern, this.text) : !!search(pattern, this.text, 1);
  }

  private erase(): void {
    if (this.text === "") this.offset = Math.max(0, this.offset - 1);
    this.text = this.text.slice(0, -1);
    const length = this.offset + this.text.length;
    for (const wanted of this.wanted) if ((wanted.end ?? 0) > length) wanted.end = undefined;
  }

  /** One character more is kept than is searched later, so that `^` cannot match at the cut. */
  private dropOldest(): void {
    const { text, offset, reach } = this;
    for (const wanted of this.wanted) {
      if (wanted.end !== undefined) continue;
      const match = search(wanted.pattern, text, offset === 0 ? 0 : 1);
      if (match && match.start <= reach && match.end < text.length) wanted.end = offset + match.end;
    }
    this.text = text.slice(reach);
    this.offset += reach;
  }
}
