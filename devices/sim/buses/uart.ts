import { concatBytes, decodeLatin1 } from "../../../support/bytes.ts";
import { AkiraError } from "../../../support/errors.ts";
import { duration, fields, flag, listOf, type ValueOf, whole } from "../../../support/shape.ts";
import type { Part, PeripheralContext } from "../../context.ts";
import { junk } from "../../draw.ts";
import type { Uart } from "../../interfaces.ts";
import { definePeripheral } from "../../peripheral.ts";
import { excerptOf, payload, type ShownBytes, show } from "../payload.ts";
import { MAX_WAITING_BYTES, UartReceiver } from "./uart-receiver.ts";

export const UART_PORTS = 2;

/** How much of what the app wrote is kept, to show and to match replies against. */
const KEPT_BYTES = 4096;
const MAX_DELAYED_REPLIES = 64;
/** Each request costs a search, and one write could hold a million. */
const MAX_REQUESTS_IN_A_WRITE = 4096;

export interface UartPortState {
  readonly port: number;
  /** Null while closed. */
  readonly baud: number | null;
  readonly written: ShownBytes;
  /** Bytes lost because the app read too slowly. */
  readonly overruns: number;
}

export interface UartEvent extends ShownBytes {
  readonly type: "uart";
  readonly port: number;
}

const readReply = fields(
  { when: payload(1, 256), send: payload(1, KEPT_BYTES), after: duration },
  "when",
  "send",
);

const readUartInput = fields({
  /** Default 0. */
  port: whole(0, UART_PORTS - 1),
  /** The far end sends this, at the port's baud rate, as soon as the port is open. */
  data: payload(1, MAX_WAITING_BYTES),
  /** Each time the app writes `when`, the far end answers. Replaces the earlier rules. */
  replies: listOf(readReply, 64),
  /** Wires TX to RX. */
  loopback: flag,
});

type UartInput = ValueOf<typeof readUartInput>;

type Reply = ReturnType<typeof readReply>;

interface Line {
  readonly receiver: UartReceiver;
  replies: Reply[];
  loopback: boolean;
  written: Uint8Array;
  /** What the app has written since the far end last recognised a request, as Latin-1. */
  unanswered: string;
  delayed: number;
}

export class SimulatedUart implements Uart, Part<UartInput, UartPortState[]> {
  private readonly lines: Line[] = [];

  constructor(private readonly context: PeripheralContext<UartEvent>) {}

  open(port: number, baud: number): void {
    this.line(port).receiver.open(baud);
  }

  read(port: number, maxBytes: number): Uint8Array {
    return this.line(port).receiver.take(maxBytes);
  }

  write(port: number, data: Uint8Array): void {
    const line = this.line(port);
    line.written = concatBytes([line.written, data.subarray(-KEPT_BYTES)]).subarray(-KEPT_BYTES);
    const { baud } = line.receiver.state();
    if (baud) this.context.workload.uartWrite(data.length, baud);
    this.context.emit({ type: "uart", port, ...show(data) });
    if (line.loopback) line.receiver.send(data);
    if (line.replies.length > 0) this.answer(line, data);
  }

  close(port: number): void {
    this.line(port).receiver.close();
  }

  accept(input: UartInput): void {
    const { port = 0, data, replies, loopback } = input;
    const line = this.line(port);
    if (data && !line.receiver.send(data)) {
      throw new AkiraError(
        `UART ${port} would have over ${MAX_WAITING_BYTES} bytes waiting to be sent`,
        "Let time pass with the port open, then send the rest.",
      );
    }
    line.replies = replies ?? line.replies;
    line.loopback = loopback ?? line.loopback;
  }

  state(): UartPortState[] {
    return Array.from({ length: UART_PORTS }, (_, port) => {
      const { receiver, written } = this.line(port);
      return { port, ...receiver.state(), written: show(written) };
    });
  }

  reset(): void {
    for (const line of this.lines) line?.receiver.close();
  }

  /** Answers requests in the order written, however the writes split them. */
  private answer(line: Line, data: Uint8Array): void {
    const heard = line.unanswered + decodeLatin1(data);
    const matches = line.replies.map((reply) => {
      const request = decodeLatin1(reply.when);
      return { reply, request, at: heard.indexOf(request) };
    });
    let position = 0;
    for (let answered = 0; ; answered++) {
      let first: (typeof matches)[number] | undefined;
      for (const match of matches) {
        if (match.at >= 0 && match.at < position) {
          match.at = heard.indexOf(match.request, position);
        }
        if (match.at >= 0 && (!first || match.at < first.at)) first = match;
      }
      if (!first) break;
      if (answered === MAX_REQUESTS_IN_A_WRITE) {
        this.context.warn(
          "data-cut",
          `The UART's far end answers only ${answered} requests of one write`,
        );
        position = heard.length;
        break;
      }
      position = first.at + first.reply.when.length;
      this.reply(line, first.reply);
    }
    line.unanswered = heard.slice(position).slice(-KEPT_BYTES);
  }

  private reply(line: Line, { send, after = 0 }: Reply): void {
    const { clock } = this.context;
    if (after === 0) {
      line.receiver.send(send);
    } else if (line.delayed < MAX_DELAYED_REPLIES) {
      line.delayed++;
      clock.at(clock.micros + after, () => {
        line.delayed--;
        line.receiver.send(send);
      });
    }
  }

  private line(port: number): Line {
    this.lines[port] ??= {
      receiver: new UartReceiver(this.context.clock),
      replies: [],
      loopback: false,
      written: new Uint8Array(),
      unanswered: "",
      delayed: 0,
    };
    return this.lines[port];
  }
}

export const uart = definePeripheral({
  name: "uart",
  doc: "The far end of a serial port sends, or gets rules for answering.",
  usedBy: /^uart_/,
  input: readUartInput,
  create: (context: PeripheralContext<UartEvent>) => new SimulatedUart(context),
  events: {
    uart: {
      expect: { what: "a write to a serial port", fields: { port: whole(0, UART_PORTS - 1) } },
      hasOwnStep: true,
      stream: { key: "port" },
      recordAs: ({ port }) => ({ "expect-uart": { port } }),
      describe: ({ port, hex }) => [`uart ${port}`, excerptOf(hex)],
    },
  },
  step: { bare: "data" },
  moves: [
    {
      when: /^uart_read$/,
      weight: 6,
      draw: (random) => ({ uart: { port: random.below(UART_PORTS), data: junk(random, 256) } }),
    },
  ],
  panel: {
    title: "UART",
    summary: (ports) =>
      Object.fromEntries(
        ports
          .state()
          .map(({ port, baud, overruns }) => [
            `port ${port}`,
            baud === null ? "closed" : `${baud} baud, ${overruns} bytes lost`,
          ]),
      ),
  },
});
