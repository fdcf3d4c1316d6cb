import { findSensor } from "../../devices/sensor-catalogue.ts";
import type { Device } from "../../runtime/device.ts";
import { formatTime } from "../../runtime/explain.ts";

export async function playSensorLog(
  device: Device,
  file: string,
  held: readonly string[],
): Promise<void> {
  const { readSensorLog } = await import("../../scenario/sensor-log/read.ts");
  const { inputs, warnings, secondRowMicros = 0 } = await readSensorLog(file);
  for (const { code, message, remedy } of warnings) device.warn(code, message, remedy);
  const overridden = inputs.find(({ name }) => held.some((each) => findSensor(each) === name));
  if (overridden)
    device.warn("sensor-overridden", `${file} takes the place of --sensor for ${overridden.name}`);
  for (const input of inputs) await device.send("sensors", input);
  const warnIfUnplayed = (): void => {
    if (device.clock.micros >= secondRowMicros) return;
    device.warn(
      "sensor-log-unplayed",
      `${file} never left its first row: the run ended at ${formatTime(device.clock.micros)}, and the next row is at ${formatTime(secondRowMicros)}`,
      "Run for longer, or check the unit of its times.",
    );
  };
  device.lifetime.ended.then(warnIfUnplayed, warnIfUnplayed);
}
