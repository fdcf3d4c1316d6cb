import type { System } from "../../shell/system.ts";
import { note, warn } from "../terminal.ts";
import type { Endpoint } from "./endpoint.ts";
import type { ShellFlags } from "./flags.ts";

/**
 * Opens the endpoints that the flags ask for, and prints each one's address. Their code loads on
 * demand.
 */
export async function* openEndpoints(system: System, flags: ShellFlags): AsyncGenerator<Endpoint> {
  let { tcp } = flags;
  if (flags.pty !== undefined) {
    const { offerPty } = await import("../../shell/transports/pty.ts");
    const serial = await offerPty(system, flags.pty === true ? undefined : flags.pty);
    if (serial) {
      note(`Serial port: ${serial.path}`);
      yield serial;
    } else {
      warn(
        "--pty needs socat, which is not installed, so the shell is on TCP instead",
        "For a serial port, install socat.",
      );
      tcp ??= 0;
    }
  }
  if (tcp !== undefined) {
    const server = await (await import("../../shell/transports/tcp.ts")).offerTcp(system, tcp);
    note(`Shell: tcp://127.0.0.1:${server.port}`);
    yield server;
  }
  if (flags.http !== undefined) {
    const { serveHttp } = await import("../../shell/http/server.ts");
    const server = await serveHttp(system, flags.http, flags.token);
    note(`HTTP: http://127.0.0.1:${server.port}`);
    yield server;
  }
  if (flags.view || flags.open) yield (await import("./view.ts")).offerViewer(system, flags);
}
