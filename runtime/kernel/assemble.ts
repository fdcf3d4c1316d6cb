import { type Board, REPLACEABLE } from "../../devices/board.ts";
import { replayed, type Tape } from "../../devices/tape.ts";
import { attachSerial, type Host } from "../serial/attach.ts";
import { adoptRadio, RADIO_ADOPTED } from "../serial/radio.ts";

function replaying({ parts, clock }: Host, tape: Tape): Partial<Board> {
  if (Object.hasOwn(tape, RADIO_ADOPTED)) adoptRadio(parts);
  const names = [...REPLACEABLE, "rf"] as const;
  return Object.fromEntries(names.map((name) => [name, replayed(name, parts[name], clock, tape)]));
}

/** The devices that bindings see: the simulated parts, and whatever stands in for some of them. */
export function assembleBoard(host: Host): Board {
  const { hardware, tape, serial, uarts } = host.setup;
  const standIns = tape ? replaying(host, tape) : (serial ?? uarts) && attachSerial(host);
  return { ...host.parts, ...standIns, hardware };
}
