import { MAX_CHANGES_BEFORE_CUT } from "../../devices/power-supply.ts";
import { sensorNamed } from "../../devices/sensor-catalogue.ts";
import { between, fields, flag, text, whole } from "../../support/shape.ts";
import { oneOrMore } from "../format/values.ts";
import { step } from "./define.ts";

export const fault = step({
  name: "fault",
  doc: "Makes devices fail. False or 0 mends one; a sensor is mended by setting it. power-cut: N cuts the power right after the Nth change to files or settings from here on.",
  value: fields({
    sensor: oneOrMore(text),
    "storage-full": flag,
    allocation: flag,
    "packet-loss": between(0, 1),
    "drop-packets": whole(0, 1_000_000),
    "power-cut": whole(0, MAX_CHANGES_BEFORE_CUT),
  }),
  prepare(faults) {
    const sensors = (faults.sensor ?? []).map(sensorNamed);
    const { "storage-full": full, allocation, "packet-loss": loss, "drop-packets": drop } = faults;
    const cutAfter = faults["power-cut"];
    return async ({ device }) => {
      for (const name of sensors) await device.setSensor(name, null);
      if (full !== undefined) await device.send("files", { action: "fault", full });
      if (allocation !== undefined) await device.failAllocations(allocation);
      if ((loss ?? drop) !== undefined) await device.send("air", { loss, drop });
      if (cutAfter !== undefined) await device.power.cutAfter(cutAfter);
    };
  },
});
