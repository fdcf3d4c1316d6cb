import { existsSync, readdirSync, readFileSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";

export interface UsbPort {
  readonly path: string;
  readonly vendorId?: string;
  readonly productId?: string;
  readonly manufacturer?: string;
  readonly serialNumber?: string;
}

/** Lists Linux's USB serial ports, read straight from sysfs. */
export function usbPorts(terminals = "/sys/class/tty"): UsbPort[] {
  const names = existsSync(terminals) ? readdirSync(terminals) : [];
  return names
    .filter((name) => /^tty(USB|ACM)\d+$/.test(name))
    .map((name) => {
      // The USB device is some way up from its terminal.
      let folder = realpathSync(join(terminals, name));
      while (folder !== dirname(folder) && !existsSync(join(folder, "idVendor"))) {
        folder = dirname(folder);
      }
      const [vendorId, productId, manufacturer, serialNumber] = [
        "idVendor",
        "idProduct",
        "manufacturer",
        "serial",
      ]
        .map((file) => join(folder, file))
        .map((file) => (existsSync(file) ? readFileSync(file, "utf8").trim() : undefined));
      return { path: `/dev/${name}`, vendorId, productId, manufacturer, serialNumber };
    });
}
