import type { Hardware } from "../../devices/hardware.ts";
import { PROTOCOLS } from "../../devices/serial/driver.ts";
import { UART_PORTS } from "../../devices/sim/buses/uart.ts";
import { AkiraError } from "../../support/errors.ts";
import { suggest } from "../../support/nearest.ts";
import type { BoardSetup, PortOptions } from "../setup.ts";

export interface SerialOptions extends Partial<PortOptions> {
  /** Serial ports of the host to be the app's UARTs, by number: `{ 0: "/dev/ttyUSB1" }`. */
  readonly uart?: Readonly<Record<string, string>>;
  /** A file to add the bytes that cross the ports to, for a bug report. */
  readonly wireLog?: string;
}

/** A board definition alone opens no port, so that tests on that board need no hardware. */
export function serialSetup(
  { port, baud, protocol, reconnect, uart, wireLog }: SerialOptions,
  hardware: Hardware,
): Pick<BoardSetup, "serial" | "uarts" | "wireLog"> {
  if (port === undefined && (baud ?? protocol ?? (reconnect || undefined)) !== undefined) {
    throw new AkiraError("A baud rate, a protocol and reconnecting need a port", "Give --port.");
  }
  if (protocol !== undefined && !PROTOCOLS.includes(protocol)) {
    throw new AkiraError(`There is no protocol '${protocol}'`, suggest(protocol, PROTOCOLS));
  }
  const uarts = { ...(port === undefined ? {} : hardware.serial.map?.uart), ...uart };
  for (const [number, path] of Object.entries(uarts)) {
    if (!/^\d$/.test(number) || Number(number) >= UART_PORTS) {
      throw new AkiraError(`There is no UART ${number}`, "Apps have UARTs 0 and 1.");
    }
    if (path === port) {
      throw new AkiraError(`${path} cannot be both the board and a UART`, "Use a second port.");
    }
  }
  const hasUarts = Object.keys(uarts).length > 0;
  if (wireLog !== undefined && port === undefined && !hasUarts) {
    throw new AkiraError("A wire log needs a port", "Give --port or --uart.");
  }
  return {
    wireLog,
    serial: port === undefined ? undefined : { port, baud, protocol, reconnect },
    uarts: hasUarts ? uarts : undefined,
  };
}
