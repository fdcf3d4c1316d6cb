import { keepRecent } from "../../devices/sim/recent.ts";
import type { Device } from "../../runtime/device.ts";
import type { DeviceEvent, EventType } from "../../runtime/events.ts";
import { byLine, matches } from "../format/pattern.ts";
import { EVENTS_SHOWN } from "../wording.ts";
import { bytesOf, streamOf } from "./event-bytes.ts";
import { type Content, type Found, reachOf, StreamTail } from "./stream.ts";
import { Watcher } from "./watcher.ts";

/** Writes of one instant are searched together, up to this much. */
const MAX_BURST = { bytes: 2 ** 20, writes: 2 ** 16 };

export interface WantedMessage extends Content {
  /** Whether the event's other fields are right. */
  fits(event: DeviceEvent): boolean;
}

/** An event that matched nothing, with its bytes, or those that its stream still holds. */
export interface PassedOver {
  readonly event: DeviceEvent;
  readonly bytes?: Buffer;
}

export interface MessageSearch {
  readonly message: WantedMessage;
  readonly inStream: Content;
  found?: Found;
}

/** Adjacent writes to one stream in one instant. */
interface Burst {
  readonly first: DeviceEvent;
  readonly stream: number;
  readonly writes: Buffer[];
  size: number;
}

/** Events of one type, which match in order. A message matches once, and so does each byte of a stream. */
export class MessageWatcher extends Watcher<EventType> {
  /** The last few events since the last match. A stream is among them once. */
  passedOver: PassedOver[] = [];
  private readonly wanted: MessageSearch[] = [];
  private matched = 0;
  private readonly tails = new Map<number, StreamTail>();
  private reach = 0;
  private burst?: Burst;

  constructor(device: Device, type: EventType) {
    super(device, [type]);
  }

  /** Whether a stream has more unclaimed bytes than a regular expression looks back over. */
  get isTrimmed(): boolean {
    return [...this.tails.values()].some(({ isTrimmed }) => isTrimmed);
  }

  want(message: WantedMessage): MessageSearch {
    const { text, bytes } = message;
    const search = { message, inStream: { text: text && byLine(text), bytes } };
    this.wanted.push(search);
    this.willSearch(text);
    this.reach = Math.max(this.reach, reachOf(message));
    return search;
  }

  hasFound(search: MessageSearch): boolean {
    this.catchUp();
    return search.found !== undefined;
  }

  protected take(event: DeviceEvent): void {
    if (this.matched === this.wanted.length) return;
    const [stream, data] = [streamOf(event), bytesOf(event)];
    const bytes = data && Buffer.from(data);
    if (stream === undefined || !bytes) {
      this.endBurst();
      this.takeMessage(event, bytes);
      if (stream !== undefined && "action" in event && event.action === "close") {
        this.tails.delete(stream);
      }
      return;
    }
    if (this.burst?.stream !== stream || this.burst.first.micros !== event.micros) this.endBurst();
    this.burst ??= { first: event, stream, writes: [], size: 0 };
    this.burst.size += bytes.length;
    const writes = this.burst.writes.push(bytes);
    if (this.burst.size >= MAX_BURST.bytes || writes >= MAX_BURST.writes) this.endBurst();
  }

  protected override settle(): void {
    this.endBurst();
  }

  private takeMessage(event: DeviceEvent, bytes?: Buffer): void {
    const next = this.wanted[this.matched]?.message;
    const isMatch =
      next?.fits(event) &&
      (!next.bytes || bytes?.equals(next.bytes)) &&
      (!next.text || (bytes && matches(next.text, bytes.toString())));
    if (isMatch) this.advance("surely");
    else keepRecent(this.passedOver, { event, bytes }, EVENTS_SHOWN);
  }

  private endBurst(): void {
    if (!this.burst) return;
    const { first: event, stream, writes } = this.burst;
    this.burst = undefined;
    const tail = this.tails.get(stream) ?? new StreamTail();
    this.tails.set(stream, tail);
    tail.append(writes);
    for (let next = this.wanted[this.matched]; next; next = this.wanted[this.matched]) {
      const found = next.message.fits(event) && tail.claim(next.inStream);
      if (!found) break;
      this.advance(found);
    }
    tail.trim(this.reach);
    if (tail.bytes.length === 0) return;
    this.passedOver = this.passedOver.filter((each) => streamOf(each.event) !== stream);
    keepRecent(this.passedOver, { event, bytes: tail.bytes }, EVENTS_SHOWN);
  }

  private advance(found: Found): void {
    (this.wanted[this.matched++] as MessageSearch).found = found;
    this.passedOver = [];
  }
}
