import { WordStack } from "../word-stack.ts";
import { cellsOfPacked, headroomOfPacked } from "./protocol.ts";

/** What ends each frame's words, by its distance from the end. */
const FOOTER = { site: 6, weight: 5, device: 4, copy: 3, resumer: 2, length: 1 } as const;

/** The frames of a suspended guest. They are kept outside its memory, and storing allocates nothing. */
export class StoredFrames {
  count = 0;
  weight = 0;
  /** What they would take of WAMR's stack. */
  cells = 0;
  /** For the frame last taken: which resumable copy goes on with it, and which export runs that. */
  copy = 0;
  resumer = 0;
  /** Outermost first. */
  private readonly stored = new WordStack();
  /** The frames of the unwinding under way, innermost first. */
  private readonly incoming = new WordStack();
  private frameStart = 0;
  private nextLoad = 0;
  private places = 0;
  private readonly freePlaces: number[] = [];

  /** What `passes/suspend.ts` and `passes/frame-store.ts` import. */
  readonly imports = {
    saveWord: (word: number): void => this.incoming.push(word),
    loadWord: (): number => this.stored.words[this.nextLoad++] as number,
    savePlace: (): number => {
      const place = this.freePlaces.pop() ?? this.places++;
      this.incoming.push(place);
      return place;
    },
    loadPlace: (): number => {
      const place = this.imports.loadWord();
      this.freePlaces.push(place);
      return place;
    },
    saveFrame: (
      site: number,
      weight: number,
      device: number,
      copy: number,
      resumer: number,
    ): void => {
      const { incoming } = this;
      incoming.push(site);
      incoming.push(weight);
      incoming.push(device);
      incoming.push(copy);
      incoming.push(resumer);
      incoming.push(incoming.length + 1 - this.frameStart);
      this.frameStart = incoming.length;
    },
  };

  get words(): Int32Array {
    return this.stored.words.subarray(0, this.stored.length);
  }

  /** The cells that the innermost frame's function needs beyond its own. There must be a frame. */
  get headroom(): number {
    return headroomOfPacked(this.stored.back(FOOTER.device));
  }

  /** Call when the guest has returned. Returns how many frames it has unwound. */
  collect(): number {
    const { incoming, stored, count } = this;
    while (incoming.length > 0) {
      const end = incoming.length;
      this.count++;
      this.weight += incoming.back(FOOTER.weight);
      this.cells += cellsOfPacked(incoming.back(FOOTER.device));
      incoming.length -= incoming.back(FOOTER.length);
      for (let at = incoming.length; at < end; at++) stored.push(incoming.words[at] as number);
    }
    this.frameStart = 0;
    return this.count - count;
  }

  /** Takes the innermost frame, whose words the guest loads next. */
  take(): void {
    const { stored } = this;
    this.count--;
    this.weight -= stored.back(FOOTER.weight);
    this.cells -= cellsOfPacked(stored.back(FOOTER.device));
    this.copy = stored.back(FOOTER.copy);
    this.resumer = stored.back(FOOTER.resumer);
    stored.length -= stored.back(FOOTER.length);
    this.nextLoad = stored.length;
  }

  /** Returns the sites of the innermost frames, innermost first, as the `OffsetMap` numbers them. */
  sites(most: number): number[] {
    const { stored } = this;
    const sites: number[] = [];
    for (let end = stored.length; end > 0 && sites.length < most; ) {
      sites.push(stored.back(FOOTER.site, end));
      end -= stored.back(FOOTER.length, end);
    }
    return sites;
  }
}
