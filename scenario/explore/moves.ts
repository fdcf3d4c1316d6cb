/** What can be done to an app, by what it imports. */
import { PERIPHERALS } from "../../devices/board.ts";
import { drawValue, mostly, pick } from "../../devices/draw.ts";
import type { Hardware } from "../../devices/hardware.ts";
import { isUsed, type Move, type Peripheral } from "../../devices/peripheral.ts";
import type { HostFunction } from "../../host-bindings/define.ts";
import { failureOf } from "../../host-bindings/failures.ts";
import { AkiraError } from "../../support/errors.ts";
import { isRecord } from "../../support/json.ts";
import type { Random } from "../../support/random.ts";
import type { WrittenStep } from "../format/write.ts";

/** The moves that belong to no peripheral. */
const BOARD_MOVES: readonly Move[] = [
  {
    weight: 4,
    draw: (random) => ({ wait: pick(random, ["20ms", "200ms", "1s", "1s", "3s", "10s"]) }),
  },
  {
    when: /^(mem_alloc|[mc]alloc|realloc)$/,
    weight: 2,
    draw: (random) => ({ fault: { allocation: mostly(random) } }),
  },
];

/** Draws the peripheral's step, with an input that its shape takes. */
function drawFromShape({ name, input, step = {} }: Peripheral): Move["draw"] {
  return (random) => {
    const value = drawValue(random, input?.schema ?? {});
    try {
      input?.(value, name);
    } catch (error) {
      if (error instanceof AkiraError) return undefined;
      throw error;
    }
    if (step === "own") return { send: { [name]: value } };
    const { bare = "" } = step;
    const isBare =
      isRecord(value) && `${Object.keys(value)}` === bare && typeof value[bare] === "number";
    return { [step.name ?? name]: isBare ? value[bare] : value };
  };
}

function movesOf(peripheral: Peripheral): Move[] {
  const { moves = [], usedBy } = peripheral;
  return moves.map((move) => ({ when: usedBy, draw: drawFromShape(peripheral), ...move }));
}

/** Fails one call only. A call that always failed at once would turn an app's blocking wait into a spin. */
function failuresOf(hosts: readonly HostFunction[]): Move[] {
  const names = hosts.filter(failureOf).map(({ name }) => name);
  const draw: Move["draw"] = (random) => ({
    fault: { call: { [pick(random, names) ?? ""]: 1 + random.below(3) } },
  });
  return names.length > 0 ? [{ weight: 2, draw }] : [];
}

/** Draws a sequence of about that many steps. */
export type DrawMoves = (random: Random, length: number) => WrittenStep[];

export function movesFor(
  imports: readonly string[],
  hosts: readonly HostFunction[],
  hardware: Hardware,
  words: readonly string[],
): DrawMoves {
  const weighted = [...BOARD_MOVES, ...failuresOf(hosts), ...PERIPHERALS.flatMap(movesOf)]
    .filter(({ when }) => isUsed({ usedBy: when }, imports))
    .flatMap(({ weight, draw }) => Array<Move["draw"]>(weight).fill(draw));
  return (random, length) =>
    Array.from({ length }).flatMap(() => {
      const step = pick(random, weighted)?.(random, hardware, words);
      if (step === undefined) return [];
      // An input that the app has no time to look at tests nothing.
      const passesTime = "wait" in step || "press" in step || "touch" in step;
      return passesTime || random.below(3) === 0
        ? [step]
        : [step, { wait: pick(random, ["100ms", "1s"]) }];
    });
}
