import type { Device } from "../../runtime/device.ts";

const LOOK_MILLIS = 250;

/** Warns once an app has opened a UART, which in a page can only be the simulated one. */
export function watchForSerialPorts(device: Device): void {
  const timer = setInterval(() => {
    const hasOpened = Object.keys(device.reportNow().calls).some((name) =>
      name.startsWith("uart_"),
    );
    if (hasOpened) {
      device.warn(
        "absent-in-page",
        "A page has no serial ports, so the app's UART is a simulated one",
        "For a real port, use akira run --uart.",
      );
    }
    if (hasOpened || !device.lifetime.isOpen) clearInterval(timer);
  }, LOOK_MILLIS);
}
