import { puppet } from "./puppet.ts";

export const EVENT = { connected: 1, closed: 2, data: 3, accepted: 4, error: 5 };

/** A puppet that also works the app's side of the network rings. */
export async function netPuppet(capabilities, options) {
  const app = await puppet(capabilities, options);
  const eventAt = app.buffer(4);

  async function attach(handle, capacity = 256) {
    const [tx, rx] = [app.buffer(16 + capacity), app.buffer(16 + capacity)];
    await app.call("net_tx_bind", handle, tx, 16 + capacity);
    await app.call("net_rx_bind", handle, rx, 16 + capacity);
    return {
      handle,
      tx,
      async write(text) {
        const ring = await app.read(tx, 16 + capacity);
        let index = ring.readUInt32LE(0);
        for (const byte of [text.length, 0, ...Buffer.from(text)]) {
          ring[16 + (index++ % capacity)] = byte;
        }
        ring.writeUInt32LE(index, 0);
        await app.write(tx, ring);
      },
      async read() {
        const ring = await app.read(rx, 16 + capacity);
        let index = ring.readUInt32LE(4);
        const next = () => ring[16 + (index++ % capacity)];
        const text = Buffer.from(Array.from({ length: next() + 256 * next() }, next)).toString();
        ring.writeUInt32LE(index, 4);
        await app.write(rx, ring);
        return text;
      },
    };
  }

  return {
    ...app,
    attach,
    open: async (type, capacity) => attach(await app.call("net_open", type), capacity),
    /** The next event's type, handle and extra. */
    async event() {
      while ((await app.call("net_event_pop", eventAt, 4)) === 0) await app.device.advance(2);
      const bytes = await app.read(eventAt, 4);
      return [bytes[0], bytes[1], bytes.readUInt16LE(2)];
    },
  };
}
