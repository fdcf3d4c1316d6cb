import type { Board } from "../../devices/board.ts";
import { DeviceError } from "../../devices/errno.ts";
import { UART_PORTS } from "../../devices/sim/buses/uart.ts";
import { andThen } from "../../support/eventually.ts";
import { scoped } from "../../support/scoped.ts";
import { copyInto, usable, within } from "../arguments.ts";
import { Claims } from "../claims.ts";
import type { Context } from "../context.ts";
import { family } from "../define.ts";
import { bytesIn, bytesOut, i32 } from "../params.ts";

const uart = family("uart", { needs: "uart" });

const portsOf = scoped((board: Board) => new Claims("UART", (port) => board.uart.close(port)));

const MAX_WRITE_BYTES = 2 ** 20;

const HANDLE_ERRORS = { EBADF: "the port is not open", EPERM: "another app opened it" };

function ownPort({ app, board }: Context, handle: number): number {
  const ports = portsOf(board);
  if (!ports.has(within(handle, 0, UART_PORTS - 1))) throw new DeviceError("EBADF");
  ports.check(app, handle, "EPERM");
  return handle;
}

export const UART = [
  uart({
    name: "uart_open",
    doc: "Opens port 0 or 1 as 8N1. Returns the handle, which is the port's number.",
    params: { port_id: i32, baud_rate: i32 },
    errors: { EINVAL: "no such port, or a baud rate under 1", EBUSY: "the port is open" },
    run({ app, board }, { port_id, baud_rate }) {
      within(port_id, 0, UART_PORTS - 1);
      within(baud_rate, 1, Infinity);
      if (portsOf(board).has(port_id)) throw new DeviceError("EBUSY");
      return andThen(board.uart.open(port_id, baud_rate), () => {
        portsOf(board).take(app, port_id);
        return port_id;
      });
    },
  }),
  uart({
    name: "uart_write",
    doc: "Sends bytes, and returns how many.",
    params: { handle: i32, buf: bytesIn("len") },
    roles: { buf: "sink" },
    errors: { EINVAL: "no such port, or no bytes", EMSGSIZE: "over 1 MiB", ...HANDLE_ERRORS },
    run(context, { handle, buf }) {
      within(usable(buf).length, 1, MAX_WRITE_BYTES, "EMSGSIZE");
      return andThen(context.board.uart.write(ownPort(context, handle), buf), () => buf.length);
    },
  }),
  uart({
    name: "uart_read",
    doc: "Takes what has arrived, without waiting, and returns the count. The buffer holds 256 bytes.",
    params: { handle: i32, buf: bytesOut("max_len") },
    roles: { buf: "source" },
    errors: { EINVAL: "no such port, or no room", ...HANDLE_ERRORS },
    run(context, { handle, buf }) {
      usable(buf);
      const read = context.board.uart.read(ownPort(context, handle), buf.length);
      return andThen(read, (bytes) => copyInto(buf, bytes));
    },
  }),
  uart({
    name: "uart_close",
    doc: "Closes the port, and discards what was not read.",
    params: { handle: i32 },
    errors: { EINVAL: "no such port", ...HANDLE_ERRORS },
    run: (context, { handle }) => portsOf(context.board).drop(ownPort(context, handle)),
  }),
];
