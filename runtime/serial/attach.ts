import type { Board } from "../../devices/board.ts";
import { DeviceError } from "../../devices/errno.ts";
import { taped } from "../../devices/tape.ts";
import type { Blocking, Part } from "../../devices/wiring.ts";
import type { Machine } from "../kernel/machine.ts";
import type { BoardService } from "./board-service.ts";
import { adoptRadio, RADIO_ADOPTED, serialRadio } from "./radio.ts";
import { boardStandIns, SerialGpio, tiedUart } from "./stand-ins.ts";
import type { UartService } from "./uart-service.ts";

export type Host = Pick<Machine, "parts" | "setup" | "clock" | "wiring" | "kernel">;

/** While the board is away a call is made again and again, so that a close is still noticed. */
function patient({ wiring, kernel }: Host): Blocking<BoardService> {
  const service = wiring.outside.service<BoardService>("serial");
  const get =
    (_: object, method: string) =>
    (...args: unknown[]): unknown => {
      for (;;) {
        try {
          return Reflect.apply(Reflect.get(service, method), service, args);
        } catch (error) {
          const isAway = error instanceof DeviceError && error.errno === "EINTR";
          if (!isAway || kernel.link.closing) throw error;
        }
      }
    };
  return new Proxy({}, { get }) as Blocking<BoardService>;
}

function attachBoard(host: Host): Partial<Board> {
  const { parts, wiring, clock } = host;
  const remote = patient(host);
  const { routes } = remote.connection();
  const bench = { remote, routes, parts, wiring };
  const gpio = new SerialGpio(bench);
  // A part of its own, so that a reboot reaches the board too.
  const port: Part = {
    reset() {
      gpio.reset();
      remote.release();
    },
  };
  Object.assign(parts, { port });
  const { width, height, pixels } = wiring.panel;
  if (routes.display && pixels.length > 0) remote.show({ width, height, pixels });
  if (routes.radio === "active") {
    adoptRadio(parts);
    clock.at(0, () => wiring.emit({ type: "answer", call: RADIO_ADOPTED, answer: null }));
  }
  return {
    ...boardStandIns(bench, gpio),
    ...(routes.radio !== "none" && { rf: serialRadio(bench) }),
  };
}

/** The devices that are real. Recordings capture their answers. */
export function attachSerial(host: Host): Partial<Board> {
  const { setup, parts, wiring, clock } = host;
  const { serial, uarts } = setup;
  const { outside } = wiring;
  outside.holdRealTime();
  const real = {
    ...(serial && attachBoard(host)),
    ...(uarts && { uart: tiedUart(uarts, outside.service<UartService>("uarts"), parts.uart) }),
  };
  return Object.fromEntries(
    Object.entries(real).map(([name, device]) => [name, taped(name, device, clock, wiring.emit)]),
  );
}
