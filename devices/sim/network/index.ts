import type { Wiring } from "../../wiring.ts";

export type NetworkEvent = never;

export type NetworkParts = Record<never, never>;

export function createNetworkParts(_wiring: Wiring<NetworkEvent>): NetworkParts {
  return {};
}
