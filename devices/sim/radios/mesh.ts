import { scoped } from "../../../support/scoped.ts";
import { orNull, text } from "../../../support/shape.ts";
import type { Part, PeripheralContext, World } from "../../context.ts";
import { junk } from "../../draw.ts";
import { DeviceError } from "../../errno.ts";
import { definePeripheral } from "../../peripheral.ts";
import { excerptOf, show } from "../payload.ts";
import { keepRecent } from "../recent.ts";
import { type Antenna, air } from "./antenna.ts";
import { type Arrival, flood, follow, routes, type Station } from "./mesh-flood.ts";
import type {
  MeshCounters,
  MeshEvent,
  MeshIdentity,
  MeshInput,
  MeshNode,
  MeshState,
  ScriptedNode,
} from "./mesh-inputs.ts";
import { MAX_MESH_HOPS, MAX_MESH_NODES, meshId, readMeshInput } from "./mesh-inputs.ts";
import { airtime, defaultTuning } from "./tuning.ts";

const QUEUE_DEPTH = 8;
const TRIES_PER_HOP = 3;
/** An estimate of the bytes for addresses, a sequence number and a hop count. */
const HEADER_BYTES = 24;

export interface MeshSession extends MeshIdentity {
  /** Called with an app that another node distributed to this one. */
  install(name: string, bytes: Uint8Array): void;
}

const meshesIn = scoped((_: World) => new Set<SimulatedMesh>());

function timeOnAir(bytes: number): number {
  return airtime(defaultTuning("lr2021"), HEADER_BYTES + bytes);
}

/** One node of a multi-hop network. Routes follow from who is in range, with no beacons sent. */
export class SimulatedMesh implements Station, Part<MeshInput, MeshState> {
  neighbours: readonly string[] | null = null;
  readonly inbox: { from: string; data: Uint8Array }[] = [];
  private session: MeshSession | undefined;
  private running = false;
  /** The app on its way to another node. A node sends one at a time, which bounds what is held. */
  private transfer: { bytes?: Uint8Array } = {};
  private scripted: ScriptedNode[] = [];
  private counters: MeshCounters = { sent: 0, received: 0, forwarded: 0, appsDistributed: 0 };

  constructor(
    private readonly context: PeripheralContext<MeshEvent>,
    readonly antenna: Antenna,
  ) {
    meshesIn(context.world).add(this);
  }

  get id(): string {
    return this.session?.id ?? meshId(0);
  }

  join(session: MeshSession): void {
    this.session = session;
    this.counters = { sent: 0, received: 0, forwarded: 0, appsDistributed: 0 };
  }

  start(): void {
    this.running = true;
  }

  /** Each way of sending returns the microseconds that the sender is busy for. */
  broadcast(data: Uint8Array, maxHops: number): number {
    const message = this.announce(null, data);
    const journey = { maxHops, airtime: timeOnAir(data.length), tries: 1 };
    const arrivals = flood<SimulatedMesh>(this, this.stations(), journey);
    this.deliver(arrivals, (node, from) => node.receive(from, message));
    return journey.airtime;
  }

  send(to: string, data: Uint8Array): number {
    const message = this.announce(to, data);
    return this.unicast(to, data.length, (node, from) => node.receive(from, message));
  }

  distribute(to: string, app: string, data: Uint8Array): number {
    this.announce(to, new Uint8Array(), { app });
    const transfer: typeof this.transfer = { bytes: new Uint8Array(data) };
    const micros = this.unicast(to, data.length, (node) => {
      if (transfer.bytes) node.session?.install(app, transfer.bytes);
    });
    this.transfer.bytes = undefined;
    this.transfer = transfer;
    this.counters.appsDistributed++;
    return micros;
  }

  nodes(): MeshNode[] {
    if (!this.running) return [];
    const { rssi } = this.antenna;
    const lastSeenMs = Math.floor(this.context.uptime() / 1000);
    const boards = routes<SimulatedMesh>(this, this.stations(), MAX_MESH_HOPS).map(
      ({ station, relays }) => ({ id: station.id, ...station.identity(), hops: relays.length + 1 }),
    );
    return [...boards, ...this.scripted].slice(0, MAX_MESH_NODES).map((node) => {
      const name = `akira-${node.id.slice(-2)}`;
      return { name, role: 0, hops: 1, rssi, lastSeenMs, ...node };
    });
  }

  accept(input: MeshInput): void {
    const { nodes, neighbours, data, from } = input;
    this.scripted = nodes ?? this.scripted;
    if (neighbours !== undefined) this.neighbours = neighbours;
    const sender = from ?? this.scripted[0]?.id ?? meshId(0);
    if (data) this.antenna.carry(0, () => this.receive(sender, data));
  }

  state(): MeshState {
    return { self: this.identity(), running: this.running, nodes: this.nodes(), ...this.counters };
  }

  reset(): void {
    this.session = undefined;
    this.running = false;
    this.inbox.length = 0;
  }

  shutDown(): void {
    meshesIn(this.context.world).delete(this);
  }

  private identity(): MeshIdentity | null {
    if (!this.session) return null;
    const { id, name, role } = this.session;
    return { id, name, role };
  }

  private stations(): SimulatedMesh[] {
    return [...meshesIn(this.context.world)].filter((node) => node.running);
  }

  private announce(to: string | null, data: Uint8Array, more?: { app: string }): Uint8Array {
    if (!this.running) throw new DeviceError("ENODEV");
    this.counters.sent++;
    this.context.emit({ type: "mesh", to, ...show(data), ...more });
    return new Uint8Array(data);
  }

  private unicast(to: string, bytes: number, arrive: Delivery): number {
    const journey = { maxHops: MAX_MESH_HOPS, airtime: timeOnAir(bytes), tries: TRIES_PER_HOP };
    const scripted = this.scripted.find(({ id }) => id === to);
    if (scripted) return journey.airtime * (scripted.hops ?? 1);
    const known = routes<SimulatedMesh>(this, this.stations(), MAX_MESH_HOPS);
    const route = known.find(({ station }) => station.id === to);
    if (!route) throw new DeviceError("EHOSTUNREACH");
    const arrival = follow(route, journey);
    if (!arrival) throw new DeviceError("ETIMEDOUT");
    this.deliver([arrival], arrive);
    return arrival.micros;
  }

  private deliver(arrivals: Arrival<SimulatedMesh>[], arrive: Delivery): void {
    const { id } = this;
    for (const relay of new Set(arrivals.flatMap(({ relays }) => relays))) {
      relay.counters.forwarded++;
    }
    for (const { station, micros } of arrivals) {
      station.antenna.after(micros, () => station.running && arrive(station, id));
    }
  }

  private receive(from: string, data: Uint8Array): void {
    this.counters.received++;
    keepRecent(this.inbox, { from, data }, QUEUE_DEPTH);
  }
}

type Delivery = (node: SimulatedMesh, from: string) => void;

export const mesh = definePeripheral({
  name: "mesh",
  doc: "A mesh message arrives, or nodes come and go.",
  usedBy: /^mesh_/,
  input: readMeshInput,
  create: (context: PeripheralContext<MeshEvent>, partOf) =>
    new SimulatedMesh(context, partOf(air)),
  events: {
    mesh: {
      expect: { what: "a mesh message", fields: { to: orNull(text), app: text } },
      hasOwnStep: true,
      describe: ({ to, app, hex }) => [
        "mesh",
        `to ${to ?? "all"}  ${app ? `the app ${app}` : excerptOf(hex)}`,
      ],
    },
  },
  step: { bare: "data", early: [] },
  moves: [
    { when: /^mesh_recv/, weight: 6, draw: (random) => ({ mesh: { data: junk(random, 200) } }) },
  ],
});
