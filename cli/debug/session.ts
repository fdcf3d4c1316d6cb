import { Debugger } from "../../debug/debugger.ts";
import { Stub } from "../../debug/gdb/stub.ts";
import { monitor } from "../../debug/monitor.ts";
import type { App } from "../../manifest/types.ts";
import { NODE_EVENT_LOOP } from "../../node/event-loop.ts";
import { type Connection, listenForDebugger } from "../../node/net/debug-port.ts";
import { LOOPBACK } from "../../node/net/loopback.ts";
import type { Device } from "../../runtime/device.ts";
import { printable } from "../../support/text.ts";
import { EXIT, type ExitCode } from "../command.ts";
import { interrupt, interruption, interruptionSoFar } from "../run/interruption.ts";
import { note, warn } from "../terminal.ts";
import { attachCommands, type Lldb, startLldb } from "./lldb.ts";

export interface SessionOptions {
  /** The LLDB to start. Without one, a debugger is waited for. */
  readonly lldb?: string;
  readonly port?: number;
  /** What LLDB runs once it is attached. */
  readonly commands?: readonly string[];
  readonly stopsAtDenials?: boolean;
  /** The run is a scenario, which is sure to end by itself. */
  readonly isBounded?: boolean;
}

/** Joins one run to one debugger, and ends the run if the debugger leaves. */
export class DebugSession {
  readonly debugger: Debugger;
  private device!: Device;
  /** The connections so far. The first to send a sound packet is the debugger. */
  private readonly stubs = new Set<Stub>();
  private readonly awaitingStop: (() => void)[] = [];
  private lldb: Lldb | undefined;
  private isOver = false;

  constructor(
    private readonly app: App,
    private readonly options: SessionOptions,
  ) {
    this.debugger = new Debugger(app, NODE_EVENT_LOOP);
    this.debugger.stopsAtDenials = options.stopsAtDenials === true;
  }

  /** Call with the app's board, before it runs. */
  attach(device: Device): void {
    this.device = device;
  }

  nextStop(): Promise<void> {
    return new Promise((resolve) => this.awaitingStop.push(resolve));
  }

  /** Starts the run, and returns its exit code once LLDB has left too. */
  async oversee(run: () => Promise<ExitCode>): Promise<ExitCode> {
    const firstStop = this.nextStop();
    this.debugger.onStop = () => {
      for (const resolve of this.awaitingStop.splice(0)) resolve();
      for (const stub of this.stubs) stub.reportStop();
    };
    const listening = await listenForDebugger(this.options.port ?? 0, (connection) => {
      void firstStop.then(() => this.serve(connection));
    });
    void firstStop.then(() => this.invite(listening.port));
    void interruption().then((cause) => cause === "interrupted" && this.lldb?.end());
    let code: ExitCode = EXIT.device;
    try {
      code = await run();
      if (!this.debugger.debuggee && !interruptionSoFar()) {
        warn(`${printable(this.app.manifest.name)} never ran, so there was nothing to debug`);
      }
      return code;
    } finally {
      this.isOver = true;
      for (const stub of this.stubs) stub.reportExit(code);
      await this.lldb?.exited;
      listening.close();
    }
  }

  private invite(port: number): void {
    const { lldb, commands = [] } = this.options;
    const attach = attachCommands(this.app, port);
    if (lldb === undefined) {
      const lines = attach.map((command) => `  ${command}`).join("\n");
      note(`Waiting for a debugger on ${LOOPBACK}:${port}. In LLDB:\n${lines}`);
      return;
    }
    this.lldb = startLldb(lldb, [...attach, ...commands]);
    void this.lldb.exited.then(() => this.onLeave());
  }

  private async serve(connection: Connection): Promise<void> {
    const session = this.debugger;
    const stub = new Stub(session, connection, (line) =>
      monitor({ device: this.device, session }, line),
    );
    this.stubs.add(stub);
    for await (const bytes of connection.received) {
      if (this.isOver || [...this.stubs].some((other) => other !== stub && other.hasSpoken)) break;
      await stub.receive(bytes);
    }
    connection.close();
    if (stub.hasSpoken) this.onLeave();
    else this.stubs.delete(stub);
  }

  /** A fault that the user was looking at still gets its report and its exit code. */
  private onLeave(): void {
    if (this.isOver) return;
    this.isOver = true;
    const reason = this.debugger.stop?.reason;
    const end = (): void => void interrupt("debugger-left");
    if (reason !== "trap" && reason !== "failure") {
      note("The debugger has left, so the run ends here.");
      end();
      return;
    }
    if (!this.options.isBounded) this.device.on("app", (event) => event.end?.trap && end());
    this.debugger.detach();
  }
}
