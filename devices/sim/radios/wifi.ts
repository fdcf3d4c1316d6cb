import { fields, listOf, oneOf, whole, words } from "../../../support/shape.ts";
import type { Part } from "../../context.ts";
import { formatAddress, hexId } from "../payload.ts";
import { dBm } from "./antenna.ts";

export const WIFI_CHANNELS = 14;

/** In the order of the firmware's numbers. */
export const WIFI_SECURITY = ["open", "wep", "wpa", "wpa2", "wpa3", "enterprise"] as const;

const MAX_NETWORKS = 256;

export interface WifiClient {
  readonly mac: string;
  readonly rssi: number;
}

export interface WifiNetwork {
  readonly ssid: string;
  /** As `aa:bb:cc:dd:ee:ff`. */
  readonly bssid: string;
  readonly channel: number;
  readonly rssi: number;
  readonly security: (typeof WIFI_SECURITY)[number];
  readonly clients: readonly WifiClient[];
}

export interface WifiInput {
  /** The access points in range. Replaces the earlier list. */
  readonly networks: readonly (Pick<WifiNetwork, "ssid"> & Partial<WifiNetwork>)[];
}

const readNetwork = fields(
  {
    ssid: words(32),
    bssid: hexId(6),
    channel: whole(1, WIFI_CHANNELS),
    rssi: dBm,
    security: oneOf(WIFI_SECURITY),
    clients: listOf(fields({ mac: hexId(6), rssi: dBm }, "mac", "rssi"), 64),
  },
  "ssid",
);

export const readWifiInput = fields({ networks: listOf(readNetwork, MAX_NETWORKS) }, "networks");

/** What a scan would find. The host's own Wi-Fi is never asked. */
export class SimulatedWifi implements Part<WifiInput, WifiInput> {
  networks: readonly WifiNetwork[] = [];

  accept(input: WifiInput): void {
    this.networks = readWifiInput(input, "wifi").networks.map((network, index) => ({
      channel: 1,
      rssi: -60,
      security: "wpa2",
      ...network,
      // A first byte of 02 marks an address as locally administered.
      bssid: formatAddress(network.bssid ?? Uint8Array.of(2, 0, 0, 0, 0, index)),
      clients: (network.clients ?? []).map(({ mac, rssi }) => ({ mac: formatAddress(mac), rssi })),
    }));
  }

  state(): { networks: readonly WifiNetwork[] } {
    return { networks: this.networks };
  }
}
