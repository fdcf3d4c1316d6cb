import { type Command, InvalidArgumentError, Option } from "commander";
import { PROTOCOLS } from "../devices/serial/driver.ts";
import { wholeNumber } from "./command.ts";

export function baudOption(otherwise: string): Option {
  return new Option("--baud <rate>", `the port's speed (default: ${otherwise})`).argParser(
    wholeNumber(50, 20_000_000),
  );
}

export function protocolOption(): Option {
  return new Option("--protocol <name>", "what the board speaks (default: detected)").choices(
    PROTOCOLS,
  );
}

export function wireLogOption(): Option {
  return new Option("--wire-log <file>", "add the bytes that cross the port to this file");
}

function uartTie(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, number = "0", path] = /^(?:(\d+)=)?(.*)$/.exec(text) ?? [];
  if (path) return { ...earlier, [number]: path };
  throw new InvalidArgumentError("Write a port, such as /dev/ttyUSB1 or 1=/dev/ttyUSB1.");
}

export function declareSerialFlags(command: Command): void {
  command
    .optionsGroup("Real hardware:")
    .option("--port <path>", "send hardware calls to the board on this serial port")
    .addOption(baudOption("detected"))
    .addOption(protocolOption())
    .option("--reconnect", "wait for a board that is unplugged, and restore its pins")
    .option(
      "--uart <[n=]path>",
      "tie the app's UART 0, or n, to a serial port (repeatable)",
      uartTie,
    )
    .addOption(wireLogOption());
}
