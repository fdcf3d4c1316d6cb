export interface StoredFrame {
  /** Its number in the `OffsetMap`. */
  readonly site: number;
  readonly weight: number;
  /** Which resumable copy goes on with it, and which export runs that copy. */
  readonly copy: number;
  readonly resumer: number;
  readonly words: readonly number[];
}

/** The frames of a suspended guest. They are kept outside its memory. */
export class StoredFrames {
  /** Outermost first. */
  readonly frames: StoredFrame[] = [];
  weight = 0;
  /** Those of the unwinding under way, innermost first. */
  private readonly incoming: StoredFrame[] = [];
  private saving: number[] = [];
  private loading: readonly number[] = [];
  private loaded = 0;
  private places = 0;
  private readonly freePlaces: number[] = [];

  /** What `passes/suspend.ts` and `passes/frame-store.ts` import. */
  readonly imports = {
    saveWord: (word: number): void => {
      this.saving.push(word);
    },
    loadWord: (): number => this.loading[this.loaded++] as number,
    savePlace: (): number => {
      const place = this.freePlaces.pop() ?? this.places++;
      this.saving.push(place);
      return place;
    },
    loadPlace: (): number => {
      const place = this.imports.loadWord();
      this.freePlaces.push(place);
      return place;
    },
    saveFrame: (site: number, weight: number, copy: number, resumer: number): void => {
      this.incoming.push({ site, weight, copy, resumer, words: this.saving });
      this.saving = [];
    },
  };

  /** Call when the guest has returned. Returns whether it did so by unwinding any frame. */
  collect(): boolean {
    const { incoming } = this;
    if (incoming.length === 0) return false;
    for (let frame = incoming.pop(); frame; frame = incoming.pop()) {
      this.frames.push(frame);
      this.weight += frame.weight;
    }
    return true;
  }

  /** Takes the innermost frame, whose words the guest loads next. */
  take(): StoredFrame {
    const frame = this.frames.pop() as StoredFrame;
    this.weight -= frame.weight;
    this.loading = frame.words;
    this.loaded = 0;
    return frame;
  }
}
