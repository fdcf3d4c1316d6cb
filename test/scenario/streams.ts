import { app, call, forever, value } from "./support.ts";

const RING = 40_000;

/** How an app opens each kind of stream and writes to it, and the steps that let it. */
export const STREAMS = {
  uart: {
    open: call("uart_open", 0, 115_200),
    write: (at, length) => call("uart_write", 0, at, length),
    opening: [],
  },
  net: {
    open: call("net_connect", value("net_open", 0), 16, 80) + call("delay", 100_000),
    write: (at, length) => `${call("net_tx_bind", 0, RING, 2048)}
      (i32.store16 (i32.const ${RING + 16}) (i32.const ${length}))
      (memory.copy (i32.const ${RING + 18}) (i32.const ${at}) (i32.const ${length}))
      (i32.store (i32.const ${RING}) (i32.const ${length + 2})) ${call("net_tx_flush", 0)}`,
    opening: ["net: { event: connected }"],
  },
};

/** An app that makes these writes. A number among them is a pause, in microseconds. */
export function writer(kind, writes) {
  const { open, write } = STREAMS[kind];
  let at = 1024;
  const steps = writes.map((each) => {
    if (typeof each === "number") return call("delay", each);
    const bytes = Buffer.from(each);
    const stores = [...bytes].map((byte) => `(i32.store8 (i32.const ${at++}) (i32.const ${byte}))`);
    return stores.join("") + write(at - bytes.length, bytes.length);
  });
  return app(open + steps.join("\n") + forever(""), ["127.0.0.1"]);
}
