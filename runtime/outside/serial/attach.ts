import type { Board, BoardEvent, Parts } from "../../../devices/board.ts";
import type { Part, PeripheralContext } from "../../../devices/context.ts";
import { taped } from "../../../devices/tape.ts";
import type { BoardSetup } from "../../setup.ts";
import { boardAdapters, type SerialContext, SerialGpio, tiedUart } from "./adapters.ts";
import type { BoardService } from "./board-service.ts";
import { adoptRadio, serialRadio } from "./radio.ts";
import type { UartService } from "./uart-service.ts";

interface SerialServices {
  get(name: "serial"): BoardService | Promise<BoardService>;
  get(name: "uarts"): UartService | Promise<UartService>;
}

/** Opens the board's port. The result returns the devices that are real, whose answers are taped. */
export async function openSerial(
  { serial, uarts }: BoardSetup,
  services: SerialServices,
): Promise<(parts: Parts, peripherals: PeripheralContext<BoardEvent>) => Partial<Board>> {
  const remote = serial && (await services.get("serial"));
  const routes = remote && (await remote.connection()).routes;
  const lines = uarts && (await services.get("uarts"));
  return (parts, peripherals) => {
    peripherals.outside.holdRealTime();
    const real = {
      ...(remote && routes && attachBoard({ remote, routes, parts, peripherals })),
      ...(uarts && lines && { uart: tiedUart(uarts, lines, parts.uart) }),
    };
    return Object.fromEntries(
      Object.entries(real).map(([name, device]) => {
        return [name, taped(name, device, peripherals.clock, peripherals.emit)];
      }),
    );
  };
}

function attachBoard(context: SerialContext): Partial<Board> {
  const { remote, routes, parts, peripherals } = context;
  const gpio = new SerialGpio(context);
  // A part of its own, so that a reboot reaches the board too.
  const port: Part = {
    reset() {
      gpio.reset();
      void remote.inBackground(remote.release());
    },
  };
  Object.assign(parts, { port });
  const { width, height, pixels } = peripherals.panel;
  if (routes.display && pixels.length > 0) remote.show({ width, height, pixels });
  if (routes.radio === "active") adoptRadio(parts);
  return {
    ...boardAdapters(context, gpio),
    ...(routes.radio !== "none" && { rf: serialRadio(context) }),
  };
}
