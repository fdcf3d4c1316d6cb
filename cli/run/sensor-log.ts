import { findSensor } from "../../devices/sensor-catalogue.ts";
import type { Device } from "../../runtime/device.ts";
import { listed, printable } from "../../support/text.ts";
import { warn } from "../terminal.ts";

export async function playSensorLog(
  device: Device,
  file: string,
  held: readonly string[],
): Promise<void> {
  const { readSensorLog } = await import("../../scenario/sensor-log/read.ts");
  const { inputs, ignored } = await readSensorLog(file);
  if (ignored.length > 0) {
    warn(
      printable(
        `${file}: left out ${listed(ignored.map((name) => `'${name}'`))}, as no sensor has that name`,
      ),
    );
  }
  const overridden = inputs.find(({ name }) => held.some((each) => findSensor(each) === name));
  if (overridden) warn(printable(`${file} takes the place of --sensor for ${overridden.name}`));
  for (const input of inputs) await device.send("sensors", input);
}
