import type { OperationName, Remote } from "../runtime/board/operations/index.ts";
import type { Device } from "../runtime/device.ts";

export type Operations = { readonly [Name in OperationName]: Remote<Name> };

/** The kernel's operations on this device, as methods. */
export function operationsOn({ link }: Device): Operations {
  const get =
    (_: object, name: OperationName) =>
    (...args: unknown[]): Promise<unknown> =>
      link.command("operate", name, args);
  return new Proxy({}, { get }) as Operations;
}
