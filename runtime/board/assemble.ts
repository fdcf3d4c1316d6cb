import { type Board, type BoardEvent, type Parts, REPLACEABLE } from "../../devices/board.ts";
import type { PeripheralContext } from "../../devices/context.ts";
import { adoptRadio, RADIO_ADOPTED, replayed, type Tape } from "../../devices/tape.ts";
import type { SerialService } from "../outside/services.ts";
import type { BoardSetup } from "../setup.ts";

function replaying(
  parts: Parts,
  { clock }: PeripheralContext<BoardEvent>,
  tape: Tape,
): Partial<Board> {
  if (Object.hasOwn(tape, RADIO_ADOPTED)) adoptRadio(parts);
  return Object.fromEntries(
    REPLACEABLE.map((name) => [name, replayed(name, parts[name], clock, tape)]),
  );
}

/** The devices that bindings see: the simulated parts, and whatever stands in for some of them. */
export function assembleBoard(
  parts: Parts,
  context: PeripheralContext<BoardEvent>,
  { hardware, tape }: BoardSetup,
  serial: SerialService | undefined,
): Board {
  const standIns = tape ? replaying(parts, context, tape) : serial?.attach(parts, context);
  return { ...parts, ...standIns, hardware };
}
