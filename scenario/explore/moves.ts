/** What can be done to an app, by what it imports. */
import type { Hardware } from "../../devices/hardware.ts";
import { screenSize } from "../../devices/hardware.ts";
import { findSensor, SENSORS } from "../../devices/sensor-catalogue.ts";
import type { Random } from "../../support/random.ts";
import type { WrittenStep } from "../format/write.ts";

type Move = (random: Random, hardware: Hardware) => WrittenStep | undefined;

interface MoveKind {
  /** Imports that make it worth trying. */
  readonly when: RegExp;
  readonly weight: number;
  readonly move: Move;
}

function pick<Item>(random: Random, items: readonly Item[]): Item | undefined {
  return items[random.below(items.length)];
}

/** Lengths and bytes at the edges, where parsers go wrong. */
function junk(random: Random, most: number): { hex: string } {
  const length = pick(random, [1, 2, 3, 8, most, 1 + random.below(most)]) ?? 1;
  const fill = pick(random, [0, 0xff, 0x41, undefined]);
  return {
    hex: Buffer.from(Array.from({ length }, () => fill ?? random.below(256))).toString("hex"),
  };
}

const press: Move = (random, { buttons }) => {
  const button = pick(random, Object.keys(buttons));
  return button && { press: button, ...(random.below(8) === 0 ? { for: "2s" } : {}) };
};

const extreme: Move = (random, { sensors }) => {
  const name = findSensor(pick(random, Object.keys(sensors)) ?? "");
  if (!name) return undefined;
  const { min, max } = SENSORS[name];
  const value = pick(random, [min, max, 0, 0, Math.round(min + random.next() * (max - min)), null]);
  return { sensor: { [name]: value } };
};

const freeFall: Move = () => ({ sensor: { accel_x: 0, accel_y: 0, accel_z: 0 } });

const touch: Move = (random, hardware) => {
  const { width, height } = screenSize(hardware);
  const along = (length: number): number =>
    pick(random, [0, length - 1, random.below(length), random.below(length)]) ?? 0;
  return width > 0 ? { touch: { x: along(width), y: along(height) } } : undefined;
};

const toggle = (random: Random): boolean => random.below(4) > 0;

const KINDS: readonly MoveKind[] = [
  {
    when: /./,
    weight: 4,
    move: (random) => ({ wait: pick(random, ["20ms", "200ms", "1s", "1s", "3s", "10s"]) }),
  },
  { when: /^(gpio_read|input_(get_buttons|poll_event|read_buttons))$/, weight: 16, move: press },
  {
    when: /^gpio_read$/,
    weight: 1,
    move: (random) => ({ pin: { [random.below(49)]: random.below(2) } }),
  },
  { when: /^input_read_touch$/, weight: 8, move: touch },
  {
    when: /^input_get_dial$/,
    weight: 2,
    move: (random) => ({ dial: pick(random, [0, 255, random.below(256)]) }),
  },
  { when: /^(sensor_read|i2c_read)/, weight: 12, move: extreme },
  { when: /^(sensor_read|i2c_read)/, weight: 1, move: freeFall },
  {
    when: /^(adc_read|input_read_analog)/,
    weight: 6,
    move: (random) => ({ adc: { [random.below(4)]: pick(random, [0, 4095, random.below(4096)]) } }),
  },
  {
    when: /^(storage|fs)_/,
    weight: 1,
    move: (random) => ({ fault: { "storage-full": toggle(random) } }),
  },
  { when: /^(storage_|fs_|settings_)/, weight: 1, move: () => "reboot" },
  {
    when: /^(mem_alloc|[mc]alloc|realloc)$/,
    weight: 2,
    move: (random) => ({ fault: { allocation: toggle(random) } }),
  },
  {
    when: /^uart_read$/,
    weight: 6,
    move: (random) => ({ uart: { port: random.below(2), data: junk(random, 256) } }),
  },
  {
    when: /^rf_(recv|receive)/,
    weight: 6,
    move: (random) => ({ radio: { data: junk(random, 255) } }),
  },
  { when: /^rf_send$/, weight: 1, move: (random) => ({ radio: { connected: !toggle(random) } }) },
  { when: /^mesh_recv/, weight: 6, move: (random) => ({ mesh: { data: junk(random, 200) } }) },
  { when: /^(mqtt|ha)_/, weight: 1, move: (random) => ({ mqtt: { connected: !toggle(random) } }) },
  { when: /^hid_/, weight: 1, move: (random) => ({ hid: { connected: !toggle(random) } }) },
  {
    when: /^power_get_battery/,
    weight: 3,
    move: (random) => ({
      battery: { percent: pick(random, [0, 1, 100]), charging: toggle(random) },
    }),
  },
];

/** Gives a way to draw a sequence of about that many steps. */
export function movesFor(
  imports: readonly string[],
  hardware: Hardware,
): (random: Random, length: number) => WrittenStep[] {
  const usable = KINDS.filter(
    ({ when }, index) => index === 0 || imports.some((name) => when.test(name)),
  );
  const weighted = usable.flatMap(({ weight, move }) => Array<Move>(weight).fill(move));
  return (random, length) =>
    Array.from({ length }).flatMap(() => {
      const step = pick(random, weighted)?.(random, hardware);
      if (step === undefined) return [];
      // An input that the app has no time to look at tests nothing.
      const passesTime =
        typeof step !== "string" && ("wait" in step || "press" in step || "touch" in step);
      return passesTime || random.below(3) === 0
        ? [step]
        : [step, { wait: pick(random, ["100ms", "1s"]) }];
    });
}
