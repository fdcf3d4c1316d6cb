import { AkiraError, codeOf, messageOf } from "../support/errors.ts";
import { type BoardEntry, listBoards } from "./boards.ts";

export interface PortEntry {
  readonly path: string;
  /** `vendor:product`, in hex. */
  readonly usb?: string;
  readonly manufacturer?: string;
  readonly serialNumber?: string;
  /** The boards whose definitions have that `usb`, as `--board` takes them. */
  readonly boards: readonly string[];
}

/** A port as node-serialport lists it. */
interface SystemPort extends Omit<PortEntry, "usb" | "boards"> {
  readonly vendorId?: string;
  readonly productId?: string;
}

/**
 * Matches ports with known boards. USB ports come first, since a PC lists many built-in ones that
 * lead nowhere.
 */
export function recognise(ports: readonly SystemPort[], known: readonly BoardEntry[]): PortEntry[] {
  const entries = ports.map(({ path, vendorId, productId, manufacturer, serialNumber }) => {
    const usb = vendorId && productId ? `${vendorId}:${productId}`.toLowerCase() : undefined;
    const matching = known.filter(
      ({ hardware }) => usb && hardware?.serial.usb?.toLowerCase() === usb,
    );
    // On macOS, opening the `tty.` twin of a port waits for a carrier.
    const callOut = path.replace(/^\/dev\/tty\./, "/dev/cu.");
    return {
      path: callOut,
      usb,
      manufacturer,
      serialNumber,
      boards: matching.map(({ name }) => name),
    };
  });
  return entries.sort(
    (a, b) =>
      Number(!a.usb) - Number(!b.usb) || a.path.localeCompare(b.path, "en", { numeric: true }),
  );
}

async function systemPorts(): Promise<SystemPort[]> {
  try {
    return await (await import("serialport")).SerialPort.list();
  } catch (error) {
    // node-serialport asks udevadm, which containers and some distributions lack.
    if (codeOf(error) === "ENOENT") return (await import("../node/serial/sysfs.ts")).usbPorts();
    const remedy = "Give the port's path to --port directly.";
    throw new AkiraError(`Cannot list serial ports: ${messageOf(error)}`, remedy, "device");
  }
}

/**
 * Lists serial ports without opening any, as that resets many boards. It knows the boards that can
 * be named from `folder`.
 */
export async function listPorts(folder = "."): Promise<PortEntry[]> {
  return recognise(await systemPorts(), listBoards(folder));
}
