import type { DownloadName } from "../downloads.ts";
import type {
  FromPage,
  Notice,
  Opening,
  PageInput,
  PageInputs,
  Status,
  TimelineStatus,
  ToPage,
} from "../protocol.ts";

/** `over`: the host said that it was ending, so there is nothing to wait for. */
export type ConnectionState = "open" | "lost" | "over";

export interface Listener {
  opening(opening: Opening): void;
  status(status: Status): void;
  seeking(timeline: TimelineStatus): void;
  /** There are no pixels if they are the last frame's. */
  frame(pixels?: Uint16Array): void;
  refusal(message: string): void;
  /** `message` is what the host said as it ended. */
  link(state: ConnectionState, message?: string): void;
}

/** The page's callbacks, which a host calls. */
export interface PageEnd extends Pick<Listener, "link"> {
  receive(message: ToPage | Uint16Array): void;
}

/** Whatever runs the device: the process that serves the page, or the player inside it. */
export interface Host {
  /** The extensions of the apps that `load` takes. */
  readonly appTypes: readonly string[];
  connect(page: PageEnd): void;
  /** A message that is sent while the connection is down is dropped. */
  send(message: FromPage): void;
  /** This and `load` reject with an error to show the user. */
  download(name: DownloadName, query: URLSearchParams): Promise<{ file: string; content: Blob }>;
  load(app: File, sidecar?: File): Promise<Notice>;
}

/** Set once, by `connect`. */
export let host: Host;

/** Before there is a host, the message is dropped. */
export function send(message: FromPage): void {
  host?.send(message);
}

export function give<Part extends keyof PageInputs>(part: Part, input: PageInputs[Part]): void {
  send({ type: "input", part, input } as PageInput);
}

export function connect(to: Host, listener: Listener): void {
  host = to;
  host.connect({
    link: listener.link,
    receive(message) {
      if (message instanceof Uint16Array) {
        listener.frame(message);
        acknowledge("frame");
      } else if (message.type === "same-frame") {
        listener.frame();
        acknowledge("frame");
      } else if (message.type === "status") {
        acknowledge("status");
        listener.status(message);
      } else if (message.type === "seeking") {
        acknowledge("status");
        listener.seeking(message.timeline);
      } else if (message.type === "opening") listener.opening(message);
      else if (message.type === "refusal") listener.refusal(message.message);
    },
  });
}

/** A hidden tab gets no animation frames, and so asks for nothing more. */
function acknowledge(what: "frame" | "status"): void {
  requestAnimationFrame(() => send({ type: "seen", what }));
}
