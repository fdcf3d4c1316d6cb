import type { Device } from "../../runtime/device.ts";
import { listed, printable } from "../../support/text.ts";
import { warn } from "../terminal.ts";

export async function playSensorLog(device: Device, file: string): Promise<void> {
  const { readSensorLog } = await import("../../scenario/sensor-log/read.ts");
  const { inputs, ignored } = await readSensorLog(file);
  if (ignored.length > 0)
    warn(
      printable(
        `${file}: left out ${listed(ignored.map((name) => `'${name}'`))}, as no sensor has that name`,
      ),
    );
  for (const input of inputs) await device.send("sensors", input);
}
