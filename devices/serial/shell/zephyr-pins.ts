/** Zephyr's `gpio` command. */
import { isOutput, type PinDriver, type PinSetting, upTo } from "../driver.ts";
import type { ShellLine, Word } from "./line.ts";

type Flags = Readonly<Record<PinSetting, string>>;

const FLAGS: Flags = { input: "i", pullup: "iu", pulldown: "id", low: "o0", high: "o1" };

/** The words of release 3.4 and earlier, which accept any other word in silence and do nothing. */
const OLD_FLAGS: Flags = { input: "in", pullup: "inu", pulldown: "ind", low: "out", high: "out" };

const PINS_PER_CONTROLLER = 32;
const ABSENT_CONTROLLER = "akira-probe";

export interface ZephyrPins extends PinDriver {
  /** Returns the command that makes a pin an input. */
  releasing(pin: number): Word[];
}

/** Only a shell that knows today's words gets as far as naming the controller that it lacks. */
async function flagsOf(line: ShellLine): Promise<Flags> {
  const reply = await line.ask(["gpio", "conf", ABSENT_CONTROLLER, 0, FLAGS.input]);
  const namesIt = (row: string): boolean =>
    row.includes("controller") || row.includes(ABSENT_CONTROLLER);
  return reply.some(namesIt) ? FLAGS : OLD_FLAGS;
}

/** Returns a controller's pins that are not reserved. Without `gpio info`, it is taken to have all. */
async function pinsOn(line: ShellLine, controller: string): Promise<number[]> {
  const said = (await line.ask(["gpio", "info", controller])).join("\n");
  const count = Number(/ngpios: (\d+)/.exec(said)?.[1] ?? PINS_PER_CONTROLLER);
  const reserved = Number(/Reserved pin mask: (0x[\da-f]{8})/i.exec(said)?.[1] ?? 0);
  return upTo(Math.min(count, PINS_PER_CONTROLLER)).filter((pin) => !((reserved >>> pin) & 1));
}

/** `controllers` are in the order of their ports, and may have gaps. */
export async function zephyrPins(
  line: ShellLine,
  controllers: readonly (string | undefined)[],
): Promise<ZephyrPins> {
  const numbers: number[] = [];
  for (const [port, controller] of controllers.entries()) {
    const pins = controller === undefined ? [] : await pinsOn(line, controller);
    numbers.push(...pins.map((pin) => port * PINS_PER_CONTROLLER + pin));
  }
  const placeOf = (pin: number): Word[] => [
    controllers[Math.floor(pin / PINS_PER_CONTROLLER)] ?? "",
    pin % PINS_PER_CONTROLLER,
  ];
  let flags: Flags | undefined;
  return {
    numbers,
    nameOf: (pin) => placeOf(pin).join(" pin "),
    releasing: (pin) => ["gpio", "conf", ...placeOf(pin), (flags ?? FLAGS).input],
    async set(pin, setting, before) {
      flags ??= await flagsOf(line);
      const staysOutput = isOutput(setting) && isOutput(before);
      if (!staysOutput) await line.tell(["gpio", "conf", ...placeOf(pin), flags[setting]]);
      if (staysOutput || (isOutput(setting) && flags === OLD_FLAGS)) {
        await line.tell(["gpio", "set", ...placeOf(pin), setting === "high" ? 1 : 0]);
      }
    },
    async read(pin, setting) {
      // Many chips disconnect the input of an output pin, and read it as 0.
      if (isOutput(setting)) return setting === "high" ? 1 : 0;
      const level = await line.expect(["gpio", "get", ...placeOf(pin)], /^(?:Value )?([01])$/);
      return level === "1" ? 1 : 0;
    },
  };
}
