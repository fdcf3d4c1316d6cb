import type { PeripheralContext } from "../../context.ts";
import { Network } from "./network.ts";
import type { NetEvent } from "./socket.ts";

export type NetworkEvent = NetEvent;

export interface NetworkParts {
  readonly network: Network;
}

export function createNetworkParts(context: PeripheralContext<NetworkEvent>): NetworkParts {
  return { network: new Network(context) };
}
