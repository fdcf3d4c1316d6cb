/** Which of a Zephyr board's devices are its pins, buses, converter and timer. `device list` shows no kinds. */
import { AkiraError } from "../../../support/errors.ts";
import { suggest } from "../../../support/nearest.ts";
import { listed, printable } from "../../../support/text.ts";
import type { Warn } from "../../../support/warnings.ts";
import type { NamedDevices } from "../../hardware.ts";

export interface ListedDevice {
  readonly name: string;
  /** Its labels in the devicetree, such as `gpio0`, if the build keeps those. */
  readonly labels: string[];
}

type Kind = keyof NamedDevices;

/** The devicetree's usual names and labels. */
const NAMES: Readonly<Record<Kind, RegExp>> = {
  gpio: /^gpio(-port)?[_\d]*[a-k]?(@|$)/i,
  i2c: /^(i2c|twim?)[_\d]*(@|$)/i,
  adc: /^(sa|lp)?adc[_\d]*(@|$)/i,
  pwm: /^(pwm|ledc)[_\d]*(@|$)/i,
};

const PORT_NAME = /^gpio_?(?:(\d)|([a-k]))$/i;

/** Returns the devices that are ready. */
export function parseDevices(rows: readonly string[]): ListedDevice[] {
  const ready: ListedDevice[] = [];
  let current: ListedDevice | undefined;
  for (const row of rows) {
    const [, name, state] = /^- (\S+) \((\w+)/.exec(row) ?? [];
    if (name === undefined)
      current?.labels.push(...(/DT node labels: (.*)/.exec(row)?.[1]?.split(" ") ?? []));
    else {
      current = { name, labels: [] };
      if (state !== "DISABLED") ready.push(current);
    }
  }
  // A name leads to its first device, and all of an STM32's timers are named `pwm`. The shell takes labels too.
  return ready.map((device) => {
    const [label] = device.labels;
    const isFirst = ready.find(({ name }) => name === device.name) === device;
    return isFirst || label === undefined ? device : { ...device, name: label };
  });
}

/** Returns the names of one kind's devices, by the app's number for each. There may be gaps. */
export function devicesOf(
  kind: Kind,
  ready: readonly ListedDevice[],
  named: NamedDevices,
  warn: Warn,
): (string | undefined)[] {
  const given = named[kind];
  if (given !== undefined) return [given].flat().map((wanted) => deviceNamed(kind, wanted, ready));
  const found = ready.filter(({ name, labels }) =>
    [name, ...labels].some((each) => NAMES[kind].test(each)),
  );
  if (kind === "gpio") return inPortOrder(found, warn);
  const keyOf = ({ name, labels }: ListedDevice): string =>
    labels.find((each) => NAMES[kind].test(each)) ?? name;
  return found
    .sort((a, b) => keyOf(a).localeCompare(keyOf(b), "en", { numeric: true }))
    .map(({ name }) => name);
}

function deviceNamed(kind: Kind, wanted: string, ready: readonly ListedDevice[]): string {
  const device = ready.find(({ name, labels }) => name === wanted || labels.includes(wanted));
  if (device) return device.name;
  throw new AkiraError(
    `hardware.serial.map.devices.${kind}: this board has no device '${printable(wanted)}' that is ready`,
    printable(
      suggest(
        wanted,
        ready.flatMap(({ name, labels }) => [...labels, name]),
      ),
    ),
    "device",
  );
}

/** Addresses do not tell the order: an nRF54L15's P2 lies below its P1. So ports go by their labels, as in AkiraOS. */
function inPortOrder(controllers: readonly ListedDevice[], warn: Warn): (string | undefined)[] {
  const ports: (string | undefined)[] = [];
  for (const { name, labels } of controllers) {
    const [, digit, letter = ""] =
      [...labels, name].map((each) => PORT_NAME.exec(each)).find(Boolean) ?? [];
    const port =
      digit === undefined ? letter.toLowerCase().charCodeAt(0) - "a".charCodeAt(0) : Number(digit);
    if (port >= 0) ports[port] = name;
  }
  const names = controllers.map(({ name }) => name);
  if (ports.length > 0) return [...ports];
  if (names.length <= 1) return names;
  warn(
    "board-limit",
    `The order of the board's GPIO controllers (${printable(listed(names))}) is not known, so no pin is driven`,
    "List them in order in hardware.serial.map.devices.gpio, or build it with CONFIG_DEVICE_DT_METADATA=y.",
  );
  return [];
}
