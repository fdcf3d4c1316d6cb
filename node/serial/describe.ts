import { inRanges, type Numbering, type SensorRoute } from "../../devices/serial/routes.ts";
import { describeChip } from "../../devices/serial/sensors/index.ts";
import type { Connection } from "../../runtime/outside/services.ts";
import type { BoardSetup } from "../../runtime/setup.ts";
import { listed } from "../../support/text.ts";

function numbered(numbering: Numbering): string {
  const pairs = [...numbering];
  const same = pairs.flatMap(([own, theirs]) => (own === theirs ? own : []));
  const moved = pairs.flatMap(([own, theirs]) => (own === theirs ? [] : `${own} on ${theirs}`));
  return [inRanges(same), ...moved].filter(Boolean).join(", ");
}

function sourceOf(route: SensorRoute): string {
  if ("device" in route) return route.device;
  return "driver" in route ? describeChip(route) : `analog input ${route.adc}`;
}

function sensorsBySource(sensors: ReadonlyMap<string, SensorRoute>): string {
  const names = new Map<string, string[]>();
  for (const [name, route] of sensors) {
    names.set(sourceOf(route), [...(names.get(sourceOf(route)) ?? []), name]);
  }
  return [...names].map(([source, each]) => `${listed(each)} from ${source}`).join("; ");
}

/** Describes which devices are real and which simulated, as lines of text. */
export function describeWiring(
  { hardware, uarts }: Pick<BoardSetup, "hardware" | "uarts">,
  found?: Connection,
): string[] {
  const tied = Object.entries(uarts ?? {}).map(([number, path]) => `UART ${number} is ${path}`);
  if (!found) return tied;
  const { port, baud, firmware, routes } = found;
  const isButtonReal = Object.values(hardware.buttons).some(({ pin }) => routes.pins.has(pin));
  const devices = Object.entries({
    pins: numbered(routes.pins),
    PWM: numbered(routes.pwm),
    ADC:
      routes.adc.size > 0
        ? `${numbered(routes.adc)}; ${routes.adcReference} mV is 4095${routes.isReferenceGuessed ? ", at a guess" : ""}`
        : "",
    I2C: numbered(routes.i2c),
    sensors: sensorsBySource(routes.sensors),
    display: routes.display && hardware.display ? "follows the simulated one, slowly" : "",
    radio: routes.radio === "none" ? "" : "through the shell's rf command",
  });
  const simulated = devices.flatMap(([name, what]) => (what ? [] : name));
  const buttons = isButtonReal ? "buttons (unless read by a real pin's number)" : "buttons";
  return [
    `${firmware} on ${port}, at ${baud} baud`,
    ...devices.flatMap(([name, what]) => (what ? `  ${name.padEnd(9)} ${what}` : [])),
    `  simulated ${listed([...simulated, buttons, "all else"])}`,
    ...(routes.passedOver.length > 0 ? [`  not used  ${routes.passedOver.join(", ")}`] : []),
    ...tied,
  ];
}
