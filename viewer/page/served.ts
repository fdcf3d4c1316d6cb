/** The page of `akira run --view`, whose device is in the process that serves it. */
import type { ToPage } from "../protocol.ts";
import type { PageEnd } from "./connection.ts";
import { showViewer } from "./viewer.ts";

const RETRY_MILLIS = { first: 250, longest: 3000 } as const;

let socket: WebSocket | undefined;

/** Connects, and reconnects whenever the connection is lost. */
function connect(page: PageEnd, retryMillis: number = RETRY_MILLIS.first): void {
  let wait = retryMillis;
  let farewell: { readonly message?: string } | undefined;
  socket = new WebSocket(new URL("socket", location.href).href.replace(/^http/, "ws"));
  socket.binaryType = "arraybuffer";
  socket.addEventListener("open", () => {
    wait = RETRY_MILLIS.first;
    page.link("open");
  });
  socket.addEventListener("close", () => {
    page.link(farewell ? "over" : "lost", farewell?.message);
    if (!farewell) setTimeout(() => connect(page, Math.min(2 * wait, RETRY_MILLIS.longest)), wait);
  });
  socket.addEventListener("message", ({ data }) => {
    if (data instanceof ArrayBuffer) return page.receive(new Uint16Array(data));
    const message: ToPage = JSON.parse(data);
    if (message.type === "farewell") farewell = message;
    else page.receive(message);
  });
}

async function ask(address: string, request: RequestInit): Promise<Response> {
  const response = await fetch(address, request).catch(() => undefined);
  if (response?.ok) return response;
  throw new Error(response ? await response.text() : "akira is not answering.");
}

showViewer({
  appTypes: [".wasm", ".wat", ".akpkg"],
  connect,
  send(message) {
    if (socket?.readyState === WebSocket.OPEN) socket.send(JSON.stringify(message));
  },
  async download(name, query) {
    const response = await ask(`${name}?${query}`, { method: name === "gif" ? "POST" : "GET" });
    const file = response.headers.get("Content-Disposition")?.split("''")[1] ?? "";
    return { file: decodeURIComponent(file), content: await response.blob() };
  },
  async load(app, sidecar) {
    const query = new URLSearchParams({ file: app.name, sidecar: String(sidecar?.size ?? 0) });
    const body = new Blob(sidecar ? [app, sidecar] : [app]);
    return (await ask(`app?${query}`, { method: "POST", body })).json();
  },
});
