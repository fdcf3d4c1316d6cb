import { AkiraError } from "../../../support/errors.ts";
import { suggest } from "../../../support/nearest.ts";
import { fields, flag, listOf, type ValueOf, words } from "../../../support/shape.ts";
import { printable } from "../../../support/text.ts";
import { hexId, payload } from "../payload.ts";
import { dBm } from "./antenna.ts";
import { type Advertiser, advertisingData, MAX_ADVERTISING_BYTES } from "./ble-scanner.ts";
import { type Characteristic, type GattTable, MAX_VALUE_BYTES, PROPERTIES } from "./gatt.ts";

const uuid = words(36);

const readAdvertiser = fields({
  name: words(29),
  address: hexId(6),
  rssi: dBm,
  data: payload(0, MAX_ADVERTISING_BYTES),
});

/** What a central does, in this order. A characteristic is named by its UUID, or the start of it. */
export const readBleInput = fields({
  /** True connects, and false disconnects. */
  connect: flag,
  subscribe: uuid,
  unsubscribe: uuid,
  /** Writes `data` to this characteristic. */
  write: uuid,
  data: payload(0, MAX_VALUE_BYTES),
  /** Reads this characteristic. Its value is the reply. */
  read: uuid,
  /** What the app's scans find. Replaces the earlier list. */
  advertisers: listOf(readAdvertiser, 64),
});

export type BleInput = ValueOf<typeof readBleInput>;

export function toAdvertiser(given: ReturnType<typeof readAdvertiser>, index: number): Advertiser {
  // The top two bits set mark a static random address.
  const { name = "", address = Uint8Array.of(0xc0, 0, 0, 0, 0, index + 1), rssi = -60 } = given;
  return { name, address, rssi, data: given.data ?? advertisingData(name) };
}

const PERMITTED_BY = {
  read: PROPERTIES.read,
  write: PROPERTIES.write | PROPERTIES.writeWithoutResponse,
  "subscribe to": PROPERTIES.notify | PROPERTIES.indicate,
};

export function discover(
  gatt: GattTable,
  written: string,
  action: keyof typeof PERMITTED_BY,
): Characteristic {
  const all = [...new Set(gatt.published.flatMap((service) => service.characteristics))];
  const matches = all.filter((each) => each.uuid.startsWith(written.toLowerCase()));
  const [found] = matches;
  if (!found) {
    const uuids = all.map((each) => each.uuid);
    throw new AkiraError(
      `The app has no BLE characteristic '${printable(written)}'`,
      uuids.length > 0 ? suggest(written, uuids) : "Let it call ble_add_service first.",
    );
  }
  if (matches.some((each) => each.uuid !== found.uuid)) {
    throw new AkiraError(
      `The app has more than one BLE characteristic '${printable(written)}'`,
      `Choose from: ${matches.map((each) => each.uuid).join(", ")}.`,
    );
  }
  if (found.properties & PERMITTED_BY[action]) return found;
  throw new AkiraError(
    `A central may not ${action} the BLE characteristic ${found.uuid}`,
    "Add that property where the app calls ble_char_create.",
  );
}
