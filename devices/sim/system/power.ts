import { fields, flag, type ValueOf } from "../../../support/shape.ts";
import type { Alarm } from "../../clock.ts";
import type { Part, PeripheralContext } from "../../context.ts";
import { definePeripheral } from "../../peripheral.ts";
import { gpio as gpioPeripheral, type SimulatedGpio } from "../console/gpio.ts";

/** In the order of the firmware's numbers, as are the edges. */
export const POWER_MODES = ["active", "idle", "light sleep", "deep sleep", "hibernate"] as const;
export const WAKE_EDGES = ["low", "high", "any"] as const;

export type PowerMode = (typeof POWER_MODES)[number];
export type WakeEdge = (typeof WAKE_EDGES)[number];

export interface PowerState {
  readonly mode: PowerMode;
  readonly lowPower: boolean;
  readonly wakeAfterMs: number | null;
  readonly wakePins: Record<number, WakeEdge>;
}

export interface PowerEvent {
  readonly type: "power";
  readonly mode: PowerMode;
}

const readPowerInput = fields(
  {
    /** Wakes a sleeping board, whatever it was waiting for. */
    wake: flag,
  },
  "wake",
);

type PowerInput = ValueOf<typeof readPowerInput>;

/** Sleep suspends every app. After light sleep they resume; after the deeper two, the board boots. */
export class Power implements Part<PowerInput, PowerState> {
  mode: PowerMode = "active";
  lowPower = false;
  wakeAfterMs: number | null = null;
  readonly wakePins = new Map<number, WakeEdge>();
  private asleep: { resume(): void; timer?: Alarm } | undefined;

  constructor(
    private readonly context: PeripheralContext<PowerEvent>,
    private readonly gpio: SimulatedGpio,
  ) {}

  /** Whether the board says that its firmware is built with the control calls. */
  get isControlBuiltIn(): boolean {
    return this.context.hardware.imports?.["power-control"] === true;
  }

  enter(mode: PowerMode): void {
    if (mode === this.mode) return;
    this.mode = mode;
    this.context.emit({ type: "power", mode });
    if (mode !== "active" && mode !== "idle") this.sleep();
  }

  accept(input: PowerInput): void {
    if (input.wake) this.wake();
  }

  state(): PowerState {
    const { mode, lowPower, wakeAfterMs } = this;
    return { mode, lowPower, wakeAfterMs, wakePins: Object.fromEntries(this.wakePins) };
  }

  reset(): void {
    this.rouse();
    this.lowPower = false;
    this.wakeAfterMs = null;
    this.wakePins.clear();
  }

  private sleep(): void {
    const { clock } = this.context;
    const { wakeAfterMs, gpio } = this;
    if (wakeAfterMs === null && this.wakePins.size === 0) {
      this.context.warn(
        "endless-sleep",
        "The board went to sleep with nothing to wake it",
        "Call power_wake_on_timer or power_wake_on_gpio first.",
      );
    }
    this.asleep = { resume: this.context.suspendApps() };
    if (wakeAfterMs !== null) {
      this.asleep.timer = clock.at(clock.micros + wakeAfterMs * 1000, () => this.wake());
    }
    const awaited = [...this.wakePins].map(([pin, edge]) => {
      const level = edge === "any" ? 1 - gpio.level(pin) : Number(edge === "high");
      return { pin, level };
    });
    gpio.onInput = () => {
      if (awaited.some(({ pin, level }) => gpio.level(pin) === level)) this.wake();
    };
    gpio.onInput();
  }

  private wake(): void {
    const { mode, asleep } = this;
    if (!asleep) return;
    if (mode === "light sleep") {
      this.rouse();
    } else {
      // Apps stay suspended until the reboot has ended them.
      asleep.timer?.cancel();
      this.gpio.onInput = undefined;
      this.context.reboot(`wake from ${mode}`);
    }
  }

  private rouse(): void {
    this.gpio.onInput = undefined;
    this.asleep?.timer?.cancel();
    this.asleep?.resume();
    this.asleep = undefined;
    this.enter("active");
  }
}

export const power = definePeripheral({
  name: "power",
  doc: "Wakes a sleeping board.",
  usedBy: /^power_(?!get_battery)/,
  input: readPowerInput,
  create: (context: PeripheralContext<PowerEvent>, partOf) =>
    new Power(context, partOf(gpioPeripheral)),
  events: { power: {} },
  step: { early: [] },
});
