import type { PeripheralContext } from "../../context.ts";
import { Antenna } from "./antenna.ts";
import { type BleEvent, SimulatedBle } from "./ble.ts";
import { SimulatedHid } from "./hid.ts";
import type { HidEvent } from "./hid-host.ts";
import { SimulatedMesh } from "./mesh.ts";
import type { MeshEvent } from "./mesh-inputs.ts";
import { type NfcEvent, SimulatedNfc } from "./nfc.ts";
import { type PacketEvent, SimulatedRf } from "./rf.ts";
import { SimulatedWifi } from "./wifi.ts";

export type RadioEvent = PacketEvent | MeshEvent | BleEvent | HidEvent | NfcEvent;

export interface RadioParts {
  readonly air: Antenna;
  readonly rf: SimulatedRf;
  readonly mesh: SimulatedMesh;
  readonly wifi: SimulatedWifi;
  readonly ble: SimulatedBle;
  readonly hid: SimulatedHid;
  readonly nfc: SimulatedNfc;
}

export function createRadioParts(context: PeripheralContext<RadioEvent>): RadioParts {
  const air = new Antenna(context);
  return {
    air,
    rf: new SimulatedRf(context, air),
    mesh: new SimulatedMesh(context, air),
    wifi: new SimulatedWifi(),
    ble: new SimulatedBle(context, air),
    hid: new SimulatedHid(context),
    nfc: new SimulatedNfc(context),
  };
}
