import type { Opening, Status } from "../../protocol.ts";

/** Whether the apps have a use for the board's screen, and for its buttons. */
export function visibleParts(
  { screen, hardware, hostsApps }: Opening,
  { uses }: Status,
): { showsScreen: boolean; showsButtons: boolean } {
  const showsScreen = screen.width > 0 && (hostsApps || uses.includes("display"));
  const mayRead = showsScreen || uses.includes("input") || uses.includes("gpio_read");
  return { showsScreen, showsButtons: mayRead && Object.keys(hardware.buttons).length > 0 };
}
