import type { Antenna } from "./antenna.ts";

/** A running node, as routing sees it. */
export interface Station {
  readonly id: string;
  readonly antenna: Antenna;
  readonly neighbours: readonly string[] | null;
}

export interface Arrival<Node> {
  readonly station: Node;
  /** The nodes that relayed the message, in order. */
  readonly relays: readonly Node[];
  /** The time since the message was sent. */
  readonly micros: number;
}

export interface Journey {
  readonly maxHops: number;
  /** Microseconds that one transmission takes. */
  readonly airtime: number;
  /** How often a hop is tried before it is given up. */
  readonly tries: number;
}

function inRange(a: Station, b: Station): boolean {
  return (a.neighbours?.includes(b.id) ?? true) && (b.neighbours?.includes(a.id) ?? true);
}

function hop(to: Station, { airtime, tries }: Journey): number | undefined {
  for (let attempt = 1; attempt <= tries; attempt++) {
    const delay = to.antenna.attempt();
    if (delay !== undefined) return attempt * airtime + delay;
  }
  return undefined;
}

function spread<Node extends Station>(
  origin: Node,
  stations: readonly Node[],
  maxHops: number,
  cross: (to: Node) => number | undefined,
): Arrival<Node>[] {
  const reached = new Map<Node, Arrival<Node>>();
  reached.set(origin, { station: origin, relays: [], micros: 0 });
  // A Map visits what is added on the way, which makes this breadth first.
  for (const { station: from, relays: earlier, micros } of reached.values()) {
    const relays = from === origin ? [] : [...earlier, from];
    if (relays.length >= maxHops) continue;
    for (const station of stations) {
      const time = !reached.has(station) && inRange(from, station) ? cross(station) : undefined;
      if (time !== undefined) reached.set(station, { station, relays, micros: micros + time });
    }
  }
  return [...reached.values()].slice(1);
}

/** Returns every node that a broadcast reaches, each once. */
export function flood<Node extends Station>(
  origin: Node,
  stations: readonly Node[],
  journey: Journey,
): Arrival<Node>[] {
  return spread(origin, stations, journey.maxHops, (to) => hop(to, journey));
}

/** Returns the shortest route to each node in reach, whatever the loss. */
export function routes<Node extends Station>(
  origin: Node,
  stations: readonly Node[],
  maxHops: number,
): Arrival<Node>[] {
  return spread(origin, stations, maxHops, () => 0);
}

/** Follows a route hop by hop. Returns undefined if a hop fails. */
export function follow<Node extends Station>(
  route: Arrival<Node>,
  journey: Journey,
): Arrival<Node> | undefined {
  let micros = 0;
  for (const next of [...route.relays, route.station]) {
    const time = hop(next, journey);
    if (time === undefined) return undefined;
    micros += time;
  }
  return { ...route, micros };
}
