import { Random } from "../../support/random.ts";
import type { GuestInstance } from "../../wasm/guest/instance.ts";
import type { ProbedRun, Sampler } from "../instrument.ts";
import type { ProfileFrame } from "./profile.ts";

/** A deeper stack loses its outermost frames. */
const MAX_DEPTH = 256;

export interface SampleSink {
  /** How much estimated time one sample should now stand for. */
  readonly intervalMicros: number;
  /** Nobody wants to know of the present time, so nothing need be sampled. */
  readonly isResting: boolean;
  frameAt(offset: number): ProfileFrame;
  hostFrame(name: string): ProfileFrame;
  /** `stack` is outermost first. */
  add(stack: readonly ProfileFrame[], micros: number): void;
}

/** One host function's time that no sample stands for yet, and the stack of its last sample. */
interface Account {
  owedMicros: number;
  stack: readonly ProfileFrame[] | undefined;
}

/**
 * Samples one run by fuel and by estimated time, and never by the wall clock, so each run gives the same
 * samples. Each host function has an account of its own, which makes its total exact.
 */
export class StackSampler implements Sampler {
  /** Intervals vary, so that no loop can keep step with them. */
  private readonly random = new Random(1);
  private readonly accounts = new Map<string, Account>();
  private due: string | undefined;
  private countedHostMicros = 0;
  private countedInstructions = 0;
  private nextFuel = 1;
  private isResting = false;
  private lastStack: readonly ProfileFrame[] = [];

  constructor(
    private readonly run: ProbedRun,
    private readonly sink: SampleSink,
  ) {}

  beforeResume(guest: GuestInstance): number {
    if (this.isResting) {
      this.takeHostMicros();
      this.countedInstructions = guest.instructions;
    }
    this.isResting = this.sink.isResting;
    if (this.isResting) return Number.POSITIVE_INFINITY;
    if (this.due !== undefined) this.sampleCall(this.due, this.stackOf(guest));
    if (guest.fuel >= this.nextFuel) {
      this.lastStack = this.stackOf(guest);
      this.sampleInstructions(guest);
      const micros = this.sink.intervalMicros * (0.5 + this.random.below(1024) / 1024);
      this.nextFuel = guest.fuel + Math.ceil(micros / this.instructionMicros);
    }
    return this.nextFuel - guest.fuel;
  }

  afterCall(name: string): boolean {
    if (this.isResting) return false;
    const account = this.accounts.get(name) ?? { owedMicros: 0, stack: undefined };
    this.accounts.set(name, account);
    account.owedMicros += this.takeHostMicros();
    if (account.stack && account.owedMicros < this.sink.intervalMicros) return false;
    this.due = name;
    return true;
  }

  afterAutoFlush(): void {
    if (this.isResting) return;
    this.sink.add([this.sink.hostFrame("(automatic flush)")], this.takeHostMicros());
  }

  /** What no sample stands for yet goes to the last of its kind. */
  finish(): void {
    const { guest } = this.run;
    if (!guest || this.isResting) return;
    if (this.due !== undefined) this.sampleCall(this.due, this.stackOf(guest));
    this.sampleInstructions(guest);
    for (const [name, { stack = [] }] of this.accounts) this.sampleCall(name, stack);
  }

  private get instructionMicros(): number {
    const { cpuHz, cyclesPerInstruction } = this.run.timing;
    return (cyclesPerInstruction * 1e6) / cpuHz;
  }

  private takeHostMicros(): number {
    const before = this.countedHostMicros;
    this.countedHostMicros = this.run.hostMicros();
    return this.countedHostMicros - before;
  }

  private sampleInstructions({ instructions }: GuestInstance): void {
    const count = instructions - this.countedInstructions;
    this.countedInstructions = instructions;
    if (count > 0 && this.lastStack.length > 0)
      this.sink.add(this.lastStack, count * this.instructionMicros);
  }

  private sampleCall(name: string, stack: readonly ProfileFrame[]): void {
    const micros = this.accounts.get(name)?.owedMicros ?? 0;
    if (micros > 0) this.sink.add([...stack, this.sink.hostFrame(name)], micros);
    this.accounts.set(name, { owedMicros: 0, stack });
    this.due = undefined;
  }

  private stackOf(guest: GuestInstance): ProfileFrame[] {
    return guest
      .storedStack(MAX_DEPTH)
      .map((offset) => this.sink.frameAt(offset))
      .reverse();
  }
}
