/** Steps whose value is a simulated part's own input. */

import type { Inputs } from "../../devices/board.ts";
import { readI2cInput } from "../../devices/sim/buses/i2c.ts";
import { readUartInput } from "../../devices/sim/buses/uart.ts";
import { readNetworkInput } from "../../devices/sim/network/network.ts";
import { readAirInput } from "../../devices/sim/radios/antenna.ts";
import { readBleInput } from "../../devices/sim/radios/ble-central.ts";
import { readHidInput } from "../../devices/sim/radios/hid.ts";
import { readMeshInput } from "../../devices/sim/radios/mesh-inputs.ts";
import { readNfcInput } from "../../devices/sim/radios/nfc.ts";
import { readRfInput } from "../../devices/sim/radios/rf.ts";
import { readWifiInput } from "../../devices/sim/radios/wifi.ts";
import { readBatteryInput } from "../../devices/sim/system/battery.ts";
import { readMqttInput } from "../../devices/sim/system/mqtt.ts";
import { readOtaInput } from "../../devices/sim/system/ota.ts";
import { readPowerInput } from "../../devices/sim/system/power.ts";
import { readSdInput } from "../../devices/sim/system/sd-card.ts";
import { readWatchdogInput } from "../../devices/sim/system/watchdog.ts";
import { isRecord } from "../../support/json.ts";
import { type Check, described, unionOf } from "../../support/shape.ts";
import { anything, mapOf } from "../format/values.ts";
import type { StepContext } from "../step-context.ts";
import { type StepKind, step } from "./define.ts";

interface PartStep {
  /** The step's name, where it is not the part's. */
  readonly name?: string;
  /** The key that a lone text or number stands for, as in `uart: hello`. */
  readonly bare?: string;
  /**
   * Given for a peer, which acts on a running app, so that what is due runs first. These keys are
   * surroundings that the app can meet in its very first call, and are set before that.
   */
  readonly early?: readonly string[];
  /** Runs just before the input is sent. */
  before?(context: StepContext, input: Record<string, unknown>): Promise<void>;
}

function partStep(
  part: keyof Inputs,
  read: Check<unknown>,
  doc: string,
  { name = part, bare, early, before }: PartStep = {},
): StepKind {
  const schema = bare ? unionOf(read.schema, { type: ["string", "number"] }) : (read.schema ?? {});
  const value = described(schema, (written, where) => {
    const input = bare && !isRecord(written) ? { [bare]: written } : written;
    read(input, where);
    return Object.entries(input as object);
  });
  return step({
    name,
    doc,
    value,
    prepare: (entries) => async (context) => {
      const send = (some: typeof entries): Promise<unknown> =>
        context.device.sendByName(part, Object.fromEntries(some));
      const surroundings = entries.filter(([key]) => !early || early.includes(key));
      if (surroundings.length < entries.length) {
        if (surroundings.length > 0) await send(surroundings);
        await context.wait(0);
      }
      await before?.(context, Object.fromEntries(entries));
      await send(entries);
    },
  });
}

/** The board drops an input for a socket that is not open, as it would a late packet. */
async function warnIfNoSocket(
  { device, run }: StepContext,
  input: Record<string, unknown>,
): Promise<void> {
  if (input.socket === undefined) return;
  const open = await device.inspect("network");
  if (open.some(({ socket }) => socket === input.socket)) return;
  run.warn(
    "input-unheard",
    `socket ${input.socket} is not open, so the app gets nothing`,
    "Sockets count from 1.",
  );
}

export const PART_STEPS: readonly StepKind[] = [
  partStep(
    "uart",
    readUartInput,
    "The far end of a serial port sends, or gets rules for answering.",
    { bare: "data" },
  ),
  partStep("i2c", readI2cInput, "Adds a chip to a bus, sets its registers, or unplugs it."),
  partStep("rf", readRfInput, "A packet arrives, or the radio's surroundings change.", {
    name: "radio",
    bare: "data",
    early: ["chip", "signals", "connected"],
  }),
  partStep("air", readAirInput, "Sets the loss and delay of packets to this board."),
  partStep("mesh", readMeshInput, "A mesh message arrives, or nodes come and go.", {
    bare: "data",
    early: [],
  }),
  partStep(
    "ble",
    readBleInput,
    "A central connects, subscribes or writes, or advertisers appear.",
    { early: [] },
  ),
  partStep("hid", readHidInput, "The computer connects, leaves or sends a report.", {
    early: ["connected"],
  }),
  partStep("wifi", readWifiInput, "Sets the access points that a scan finds."),
  partStep("nfc", readNfcInput, "Fits a tag, or holds a reader to it."),
  partStep("mqtt", readMqttInput, "Another client publishes, or the broker goes away.", {
    early: ["connected", "node"],
  }),
  partStep(
    "network",
    readNetworkInput,
    "A scripted network peer acts. With this step no real socket is opened.",
    { name: "net", early: [], before: warnIfNoSocket },
  ),
  partStep("battery", readBatteryInput, "Sets the battery.", { bare: "percent" }),
  partStep("power", readPowerInput, "Wakes a sleeping board.", { early: [] }),
  partStep("watchdog", readWatchdogInput, "Sets the watchdog."),
  partStep("ota", readOtaInput, "Sets what the update server offers."),
  partStep("sd", readSdInput, "Puts a file on the SD card, or takes the card out."),
  step({
    name: "send",
    doc: "Gives any part an input, as the library's send does.",
    value: mapOf(anything),
    prepare: (inputs) => async (context) => {
      for (const [part, input] of inputs) await context.device.sendByName(part, input);
    },
  }),
];
