import { fields, listOf, oneOf, type ValueOf, whole, words } from "../../../support/shape.ts";
import type { Part } from "../../context.ts";
import { definePeripheral } from "../../peripheral.ts";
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

const readWifiInput = fields(
  {
    /** The access points in range. Replaces the earlier list. */
    networks: listOf(readNetwork, MAX_NETWORKS),
  },
  "networks",
);

type WifiInput = ValueOf<typeof readWifiInput>;

/** The networks that a scan finds. The host's own Wi-Fi is never used. */
export class SimulatedWifi implements Part<WifiInput> {
  networks: readonly WifiNetwork[] = [];

  accept(input: WifiInput): void {
    this.networks = input.networks.map((network, index) => ({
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

export const wifi = definePeripheral({
  name: "wifi",
  doc: "Sets the access points that a scan finds.",
  usedBy: /^wifi_/,
  input: readWifiInput,
  create: () => new SimulatedWifi(),
  panel: { title: "Wi-Fi" },
});
