import type { PeripheralContext } from "../../context.ts";
import { type ShownBytes, show } from "../payload.ts";
import { keepRecent } from "../recent.ts";
import type { MatterInbox } from "./matter-inbox.ts";
import { MAX_ENDPOINT, type MatterInput } from "./matter-inputs.ts";

/** The firmware leaves this to the co-processor. */
const DEFAULT_WINDOW_SECONDS = 300;
/** The state shows this many of an endpoint's attributes. */
const MAX_ATTRIBUTES = 64;

interface AttributePath {
  readonly cluster: number;
  readonly attribute: number;
}

export type AccessoryEvent =
  | {
      readonly type: "matter";
      readonly action: "endpoint";
      readonly endpoint: number;
      readonly deviceType: number;
      readonly clusters: number[];
    }
  | { readonly type: "matter"; readonly action: "pairing"; readonly seconds: number }
  | { readonly type: "matter"; readonly action: "paired" }
  | ({ readonly type: "matter-report"; readonly endpoint: number } & AttributePath & ShownBytes);

export interface EndpointState {
  readonly endpoint: number;
  readonly deviceType: number;
  readonly clusters: readonly number[];
  readonly attributes: (AttributePath & ShownBytes)[];
}

/** The board as a Matter device, and the scripted controller that adopts and commands it. */
export class Accessory {
  isPaired = false;
  /** Numbered from 1. The co-processor cannot remove one, so it outlives its app. */
  private endpoints: EndpointState[] = [];
  private pairableUntil = 0;

  constructor(
    private readonly context: PeripheralContext<AccessoryEvent>,
    private readonly inbox: MatterInbox,
  ) {}

  get isPairable(): boolean {
    return this.context.clock.micros < this.pairableUntil;
  }

  /** Returns undefined when the numbers are used up. */
  addEndpoint(deviceType: number, clusters: number[]): number | undefined {
    const endpoint = this.endpoints.length + 1;
    if (endpoint > MAX_ENDPOINT) return undefined;
    this.endpoints.push({ endpoint, deviceType, clusters, attributes: [] });
    this.context.emit({ type: "matter", action: "endpoint", endpoint, deviceType, clusters });
    return endpoint;
  }

  /** Returns whether the endpoint has that cluster. */
  report(endpoint: number, { cluster, attribute }: AttributePath, data: Uint8Array): boolean {
    const { clusters = [], attributes = [] } = this.endpoints[endpoint - 1] ?? {};
    if (!clusters.includes(cluster)) return false;
    const value = { cluster, attribute, ...show(data) };
    const at = attributes.findIndex(
      (each) => each.cluster === cluster && each.attribute === attribute,
    );
    if (at >= 0) attributes[at] = value;
    else keepRecent(attributes, value, MAX_ATTRIBUTES);
    this.context.emit({ type: "matter-report", endpoint, ...value });
    return true;
  }

  openPairing(asked: number): void {
    const seconds = asked || DEFAULT_WINDOW_SECONDS;
    this.pairableUntil = this.context.clock.micros + seconds * 1e6;
    this.context.emit({ type: "matter", action: "pairing", seconds });
  }

  pair(): void {
    if (!this.isPairable) {
      this.unheard(
        "cannot adopt the board, whose pairing window is not open",
        "The app must call matter_open_pairing.",
      );
      return;
    }
    this.pairableUntil = 0;
    this.isPaired = true;
    this.context.emit({ type: "matter", action: "paired" });
  }

  /** Without `endpoint`, it is for the newest that has the cluster. */
  command(input: NonNullable<MatterInput["command"]>): void {
    const { cluster, command, data = new Uint8Array() } = input;
    const target = this.endpoints.findLast(
      ({ endpoint, clusters }) =>
        endpoint === (input.endpoint ?? endpoint) && clusters.includes(cluster),
    );
    if (!this.isPaired) {
      this.unheard(
        "cannot command a board that it has not adopted",
        "Give pair: true first, or paired: true.",
      );
    } else if (!target) {
      const which = input.endpoint === undefined ? "endpoint" : `endpoint ${input.endpoint}`;
      this.unheard(`finds no ${which} with the cluster ${cluster}`);
    } else this.inbox.add({ kind: "command", endpoint: target.endpoint, cluster, command, data });
  }

  state(): EndpointState[] {
    return this.endpoints.map((each) => ({ ...each, attributes: [...each.attributes] }));
  }

  reset(): void {
    this.endpoints = [];
    this.pairableUntil = 0;
  }

  private unheard(what: string, remedy?: string): void {
    this.context.warn("input-unheard", `The Matter controller ${what}`, remedy);
  }
}
