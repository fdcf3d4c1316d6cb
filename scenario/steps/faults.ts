import { sensorNamed } from "../../devices/sensor-catalogue.ts";
import { between, fields, flag, text, whole } from "../../support/shape.ts";
import { oneOrMore } from "../format/values.ts";
import { step } from "./define.ts";

export const fault = step({
  name: "fault",
  doc: "Makes devices fail. False, or a loss of 0, mends one; a sensor is mended by setting it.",
  value: fields({
    sensor: oneOrMore(text),
    "storage-full": flag,
    allocation: flag,
    "packet-loss": between(0, 1),
    "drop-packets": whole(0, 1_000_000),
  }),
  prepare(faults) {
    const sensors = (faults.sensor ?? []).map(sensorNamed);
    const { "storage-full": full, allocation, "packet-loss": loss, "drop-packets": drop } = faults;
    return async ({ device }) => {
      for (const name of sensors) await device.setSensor(name, null);
      if (full !== undefined) await device.send("files", { action: "fault", full });
      if (allocation !== undefined) await device.failAllocations(allocation);
      if ((loss ?? drop) !== undefined) await device.send("air", { loss, drop });
    };
  },
});
