import type { FromPage, Opening, PageInput, PageInputs, Status, ToPage } from "../protocol.ts";

const RETRY_MILLIS = { first: 250, longest: 3000 } as const;

/** `over`: the host said that it was ending, so there is nothing to wait for. */
export type Link = "open" | "lost" | "over";

export interface Listener {
  opening(opening: Opening): void;
  status(status: Status): void;
  frame(pixels: Uint16Array): void;
  refusal(message: string): void;
  /** `message` is what the host said as it ended. */
  link(state: Link, message?: string): void;
}

let socket: WebSocket | undefined;

/** What is sent while the connection is down is dropped. */
export function send(message: FromPage): void {
  if (socket?.readyState === WebSocket.OPEN) socket.send(JSON.stringify(message));
}

export function give<Part extends keyof PageInputs>(part: Part, input: PageInputs[Part]): void {
  send({ type: "input", part, input } as PageInput);
}

/** Connects, and again whenever the connection is lost. */
export function connect(listener: Listener, retryMillis: number = RETRY_MILLIS.first): void {
  let wait = retryMillis;
  let farewell: { readonly message?: string } | undefined;
  socket = new WebSocket(new URL("socket", location.href).href.replace(/^http/, "ws"));
  socket.binaryType = "arraybuffer";
  socket.addEventListener("open", () => {
    wait = RETRY_MILLIS.first;
    listener.link("open");
  });
  socket.addEventListener("close", () => {
    listener.link(farewell ? "over" : "lost", farewell?.message);
    if (!farewell) {
      setTimeout(() => connect(listener, Math.min(2 * wait, RETRY_MILLIS.longest)), wait);
    }
  });
  socket.addEventListener("message", ({ data }) => {
    if (data instanceof ArrayBuffer) {
      listener.frame(new Uint16Array(data));
      return acknowledge("frame");
    }
    const message: ToPage = JSON.parse(data);
    if (message.type === "opening") listener.opening(message);
    else if (message.type === "refusal") listener.refusal(message.message);
    else if (message.type === "farewell") farewell = message;
    else {
      acknowledge("status");
      listener.status(message);
    }
  });
}

/** A hidden tab gets no animation frames, and so asks for nothing more. */
function acknowledge(what: "frame" | "status"): void {
  requestAnimationFrame(() => send({ type: "seen", what }));
}
