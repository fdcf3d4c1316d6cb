import type { Board, BoardEvent, Parts } from "../../devices/board.ts";
import type { Part, PeripheralContext } from "../../devices/context.ts";
import type { Routes } from "../../devices/serial/routes.ts";
import { adoptRadio, taped } from "../../devices/tape.ts";
import type { Connection, SerialService, ServiceContext } from "../../runtime/outside/services.ts";
import { boardAdapters, type SerialContext, SerialGpio, tiedUart } from "./adapters.ts";
import { BoardService } from "./board-service.ts";
import { serialRadio } from "./radio.ts";
import { UartService } from "./uart-service.ts";

/** A board's serial ports: the one that a real board is on, and those that are an app's UARTs. */
export class SerialPorts implements SerialService {
  private readonly remote?: BoardService;
  private readonly lines: UartService;
  private routes?: Routes;

  constructor(private readonly service: ServiceContext) {
    this.remote = service.setup.serial && new BoardService(service);
    this.lines = new UartService(service);
  }

  get backgroundWork(): Promise<void> | undefined {
    return this.remote?.backgroundWork;
  }

  async connection(): Promise<Connection | undefined> {
    const connection = await this.remote?.connection();
    this.routes = connection?.routes;
    return connection;
  }

  /** The real devices' answers are taped, so that a recording can replay them. */
  attach(parts: Parts, peripherals: PeripheralContext<BoardEvent>): Partial<Board> {
    const { remote, routes, lines } = this;
    const { uarts } = this.service.setup;
    peripherals.outside.holdRealTime();
    const real = {
      ...(remote && routes && attachBoard({ remote, routes, parts, peripherals })),
      ...(uarts && { uart: tiedUart(uarts, lines, parts.uart) }),
    };
    return Object.fromEntries(
      Object.entries(real).map(([name, device]) => {
        return [name, taped(name, device, peripherals.clock, peripherals.emit)];
      }),
    );
  }

  async shutDown(): Promise<void> {
    await Promise.allSettled([this.remote?.shutDown(), this.lines.shutDown()]);
  }
}

function attachBoard(context: SerialContext): Partial<Board> {
  const { remote, routes, parts, peripherals } = context;
  const gpio = new SerialGpio(context);
  // The port is a part of its own, so that a reboot reaches the real board too.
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
