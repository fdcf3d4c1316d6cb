import type { Random } from "../../../support/random.ts";
import { text, whole } from "../../../support/shape.ts";
import type { Part, PeripheralContext } from "../../context.ts";
import { junk, mostly, pick } from "../../draw.ts";
import { definePeripheral } from "../../peripheral.ts";
import { excerptOf, formatAddress } from "../payload.ts";
import { Accessory, type AccessoryEvent, type EndpointState } from "./matter-accessory.ts";
import { Fabric, type FabricEvent, type RemoteDeviceState } from "./matter-fabric.ts";
import { MatterInbox } from "./matter-inbox.ts";
import {
  COPROCESSOR_STATES,
  id32,
  MAX_ENDPOINT,
  MAX_PASSCODE_BYTES,
  type MatterInput,
  readMatterInput,
} from "./matter-inputs.ts";

export type MatterEvent = FabricEvent | AccessoryEvent;

export interface MatterState {
  readonly coprocessor: (typeof COPROCESSOR_STATES)[number];
  readonly devices: RemoteDeviceState[];
  readonly endpoints: EndpointState[];
  /** The pairing window is open. */
  readonly pairable: boolean;
  readonly paired: boolean;
  /** Reports and commands that no app has polled yet. */
  readonly waiting: number;
}

/** The co-processor that speaks Matter for the firmware, and all that lies beyond it. */
export class Matter implements Part<MatterInput, MatterState> {
  coprocessor: MatterState["coprocessor"] = "ready";
  readonly inbox: MatterInbox;
  readonly fabric: Fabric;
  readonly accessory: Accessory;

  constructor(private readonly context: PeripheralContext<MatterEvent>) {
    this.inbox = new MatterInbox((...warning) => context.warn(...warning));
    this.fabric = new Fabric(context, this.inbox);
    this.accessory = new Accessory(context, this.inbox);
  }

  accept({ coprocessor, devices, report, paired, pair, command }: MatterInput): void {
    const { fabric, accessory, context } = this;
    if (devices) fabric.setDevices(devices);
    this.coprocessor = coprocessor ?? this.coprocessor;
    accessory.isPaired = paired ?? accessory.isPaired;
    if (pair) accessory.pair();
    if (command) accessory.command(command);
    if (!report) return;
    if (fabric.isInRange(report.eui64)) fabric.change(report.eui64, report.attribute, report.data);
    else {
      const message = `There is no Matter device ${formatAddress(report.eui64)} to report`;
      context.warn("input-unheard", message, "List it in devices.");
    }
  }

  state(): MatterState {
    const { coprocessor, fabric, accessory, inbox } = this;
    return {
      coprocessor,
      devices: fabric.state(),
      endpoints: accessory.state(),
      pairable: accessory.isPairable,
      paired: accessory.isPaired,
      waiting: inbox.length,
    };
  }

  /** As `state`, but with only the first few attributes of each, since there can be megabytes. */
  summary(): object {
    const { devices, endpoints, ...rest } = this.state();
    const few = <Item extends { attributes: unknown[] }>(item: Item): Item => ({
      ...item,
      attributes: item.attributes.slice(0, 8),
    });
    return { ...rest, devices: devices.map(few), endpoints: endpoints.map(few) };
  }

  /** The co-processor restarts with the board. Its flash keeps the fabric's members and the pairing. */
  reset(): void {
    this.inbox.clear();
    this.fabric.reset();
    this.accessory.reset();
  }
}

/** Identify, On/Off, Level Control, Door Lock, Window Covering, Thermostat and Color Control. */
const CLUSTERS = [0x0003, 0x0006, 0x0006, 0x0008, 0x0008, 0x0101, 0x0102, 0x0201, 0x0300];
const EXPLORED_DEVICE = "02:00:00:00:00:00:00:01";

function drawReport(random: Random): { attribute: number; data: { hex: string } } {
  return { attribute: random.below(mostly(random) ? 2 : 16), data: junk(random, 64) };
}

export const matter = definePeripheral({
  name: "matter",
  doc: "Sets the Matter devices in range, or has a controller adopt and command the board.",
  usedBy: /^matter_/,
  input: readMatterInput,
  create: (context: PeripheralContext<MatterEvent>) => new Matter(context),
  events: {
    matter: {},
    "matter-send": {
      expect: { what: "a message to a Matter device", fields: { eui64: text } },
      hasOwnStep: true,
      describe: ({ eui64, hex }) => ["matter", `to ${eui64}  ${excerptOf(hex)}`],
    },
    "matter-report": {
      expect: {
        what: "a report of a Matter attribute",
        fields: { endpoint: whole(1, MAX_ENDPOINT), cluster: id32, attribute: id32 },
      },
      hasOwnStep: true,
      describe: ({ endpoint, cluster, attribute, hex }) => [
        "matter",
        `endpoint ${endpoint}, cluster ${cluster}, attribute ${attribute}  ${excerptOf(hex)}`,
      ],
    },
  },
  step: { early: ["coprocessor", "devices", "paired"] },
  moves: [
    {
      weight: 1,
      draw: (random) => ({
        matter: { coprocessor: mostly(random) ? "ready" : pick(random, COPROCESSOR_STATES) },
      }),
    },
    {
      when: /^matter_cmd_poll$/,
      weight: 6,
      draw(random) {
        const id = random.below(mostly(random) ? 3 : 16);
        const data = mostly(random) ? junk(random, 64) : undefined;
        const command = { cluster: pick(random, CLUSTERS), command: id, ...(data && { data }) };
        return { matter: { paired: true, command } };
      },
    },
    {
      when: /^matter_commission$/,
      weight: 3,
      draw(random, _, words) {
        const codes = words.filter(
          (word) => /^[\d-]+$/.test(word) && word.length <= MAX_PASSCODE_BYTES,
        );
        const passcode = pick(random, codes);
        const device = { eui64: EXPLORED_DEVICE, passcode, attributes: [drawReport(random)] };
        return passcode === undefined ? undefined : { matter: { devices: [device] } };
      },
    },
    {
      when: /^matter_poll$/,
      weight: 6,
      draw: (random) => ({ matter: { report: { eui64: EXPLORED_DEVICE, ...drawReport(random) } } }),
    },
  ],
  panel: { title: "Matter", summary: (part) => part.summary() },
});
