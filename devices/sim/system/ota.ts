import {
  duration,
  fields,
  flag,
  oneOf,
  orNull,
  type ValueOf,
  words,
} from "../../../support/shape.ts";
import type { Alarm } from "../../clock.ts";
import type { Part, PeripheralContext } from "../../context.ts";
import { DeviceError } from "../../errno.ts";
import { definePeripheral } from "../../peripheral.ts";
import { payload } from "../payload.ts";

/** In the order of the firmware's numbers. */
export const OTA_STAGES = [
  "idle",
  "in progress",
  "receiving",
  "validating",
  "installing",
  "complete",
  "error",
] as const;

export type OtaStage = (typeof OTA_STAGES)[number];

const WORKING = ["in progress", "receiving", "validating", "installing"] as const;
const DEFAULT_UPDATE_MICROS = 4_000_000;
const MAX_APP_BYTES = 16 * 1024 * 1024;

export interface OtaState {
  readonly stage: OtaStage;
  /** `factory` until the first update. */
  readonly running: string;
  readonly staged: string | null;
  /** Firmware that is not confirmed is undone by the next reboot. */
  readonly confirmed: boolean;
}

export interface OtaEvent {
  readonly type: "ota";
  readonly stage: OtaStage;
}

const version = words(31);
const readFirmware = fields(
  { version, url: words(255), takes: duration, failsAt: oneOf(WORKING) },
  "version",
);
const appShape = { name: words(31), version, data: payload(1, MAX_APP_BYTES) };
const readApp = fields(appShape, "name", "version", "data");
const readOtaInput = fields({
  /** What the update server offers, at `url` or at any address. Null withdraws it. */
  firmware: orNull(readFirmware),
  /** A newer version of one installed app. */
  app: orNull(readApp),
  /** Restarts the board, which is when staged firmware takes over. */
  reboot: flag,
});

type OtaInput = ValueOf<typeof readOtaInput>;

type Offer = ReturnType<typeof readFirmware>;

/** Two firmware slots, swapped as MCUboot does. Only versions move: nothing is downloaded. */
export class Ota implements Part<OtaInput, OtaState> {
  stage: OtaStage = "idle";
  appOffer: ReturnType<typeof readApp> | null = null;
  private offer: Offer | null = null;
  private running = "factory";
  private previous: string | null = null;
  private staged: string | null = null;
  private confirmed = true;
  private nextStep: Alarm | undefined;

  constructor(private readonly context: PeripheralContext<OtaEvent>) {}

  get busy(): boolean {
    return WORKING.some((stage) => stage === this.stage);
  }

  /** Returns the firmware that the server offers at this address, if it is not the one running. */
  available(url: string): Offer | undefined {
    const { offer } = this;
    return offer && (offer.url ?? url) === url && offer.version !== this.running
      ? offer
      : undefined;
  }

  begin(offer: Offer): void {
    if (this.busy) throw new DeviceError("EBUSY");
    this.staged = null;
    this.work(offer, 0);
  }

  confirm(): void {
    this.confirmed = true;
  }

  rollBack(): void {
    if (this.previous === null) throw new DeviceError("EIO");
    this.staged = null;
    this.confirmed = false;
    this.context.reboot("firmware rollback");
  }

  accept(input: OtaInput): void {
    const { firmware, app, reboot } = input;
    if (firmware !== undefined) this.offer = firmware;
    if (app !== undefined) this.appOffer = app;
    if (reboot) this.context.reboot("firmware update");
  }

  state(): OtaState {
    const { stage, running, staged, confirmed } = this;
    return { stage, running, staged, confirmed };
  }

  reset(): void {
    const { running, previous, staged } = this;
    this.nextStep?.cancel();
    if (staged !== null) {
      [this.running, this.previous, this.confirmed] = [staged, running, false];
    } else if (!this.confirmed && previous !== null) {
      [this.running, this.previous, this.confirmed] = [previous, null, true];
    }
    this.staged = null;
    if (this.stage !== "idle") this.reach("idle");
  }

  private work(offer: Offer, step: number): void {
    const { clock } = this.context;
    const stage = WORKING[step];
    if (!stage) {
      this.staged = offer.version;
      this.reach("complete");
      return;
    }
    this.reach(stage);
    const micros = (offer.takes ?? DEFAULT_UPDATE_MICROS) / WORKING.length;
    this.nextStep = clock.at(clock.micros + micros, () =>
      stage === offer.failsAt ? this.reach("error") : this.work(offer, step + 1),
    );
  }

  private reach(stage: OtaStage): void {
    this.stage = stage;
    this.context.emit({ type: "ota", stage });
  }
}

export const ota = definePeripheral({
  name: "ota",
  doc: "Sets what the update server offers.",
  usedBy: /^(ota_|app_(check_update|request_update))/,
  input: readOtaInput,
  create: (context: PeripheralContext<OtaEvent>) => new Ota(context),
  events: { ota: {} },
  panel: { title: "Updates" },
});
