import type { Wiring } from "../../wiring.ts";
import { Network } from "./network.ts";
import type { NetEvent } from "./socket.ts";

export type NetworkEvent = NetEvent;

export interface NetworkParts {
  readonly network: Network;
}

export function createNetworkParts(wiring: Wiring<NetworkEvent>): NetworkParts {
  return { network: new Network(wiring) };
}
