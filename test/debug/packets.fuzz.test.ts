import fc from "fast-check";
import { expect, test } from "vitest";
import { Debugger } from "../../debug/debugger.ts";
import { MAX_PACKET_BYTES, PacketReader } from "../../debug/gdb/packets.ts";
import { Stub } from "../../debug/gdb/stub.ts";
import { monitor } from "../../debug/monitor.ts";
import { NODE_EVENT_LOOP } from "../../node/event-loop.ts";
import { fuzz } from "../support/fuzz.ts";
import { guest, launched } from "../support/guest.ts";
import { packet } from "./support.ts";

const bytesOf = (text) => Buffer.from(text, "latin1");
const anyText = fc
  .uint8Array({ maxLength: 40 })
  .map((bytes) => Buffer.from(bytes).toString("latin1"));
const payloads = anyText.map((text) => text.replaceAll("#", ""));

test("packets are read the same however they are split, and a damaged one is never obeyed", () => {
  const sent = fc.array(fc.record({ payload: payloads, isDamaged: fc.boolean() }));
  const property = fc.property(sent, fc.integer({ min: 1, max: 50 }), (packets, size) => {
    const texts = packets.map(({ payload, isDamaged }) =>
      isDamaged ? packet(payload).replace("$", "$x") : packet(payload),
    );
    const bytes = bytesOf(texts.join("+"));
    const reader = new PacketReader();
    const found = [];
    for (let at = 0; at < bytes.length; at += size) {
      found.push(...reader.read(bytes.subarray(at, at + size)));
    }
    expect(found).toEqual(
      packets.map(({ payload, isDamaged }) =>
        isDamaged ? { kind: "damaged" } : { kind: "packet", payload },
      ),
    );
  });
  fc.assert(property, fuzz());
});

test("no request makes the stub throw, or answer with more than a packet holds", async () => {
  const app = await guest('(global i64 (i64.const 1)) (func (export "main") (unreachable))');
  const session = new Debugger(app, NODE_EVENT_LOOP);
  const device = await launched(app, { instruments: [session] });
  await new Promise((resolve) => {
    session.onStop = resolve;
    void device.run();
  });
  const number = fc
    .oneof(fc.bigInt(0n, 70_000n), fc.bigInt(2n ** 62n, 2n ** 62n + 200n), fc.bigInt(0n, 2n ** 70n))
    .map((value) => value.toString(16));
  const words = fc.constantFrom(
    "calls",
    "inspect",
    "press",
    "sensor",
    "gpio",
    "__proto__",
    "A",
    "1",
  );
  const line = fc.array(fc.oneof(words, anyText), { maxLength: 3 }).map((all) => all.join(" "));
  const names = ["m", "M", "Z0,", "z0,", "Z2,", "z2,", "qXfer:libraries:read::", "qRcmd,", "p"];
  const request = fc.oneof(
    fc
      .tuple(fc.constantFrom(...names), number, number, fc.constantFrom("", ":", ":00", ":0"))
      .map(([name, first, second, rest]) => packet(`${name}${first},${second}${rest}`)),
    fc
      .tuple(fc.constantFrom("qWasmLocal", "qWasmGlobal"), fc.nat(3), fc.nat(3))
      .map(([name, level, index]) => packet(`${name}:${level};${index}`)),
    line.map((text) => packet(`qRcmd,${Buffer.from(text).toString("hex")}`)),
    payloads.map((payload) => packet(`q${payload}`)),
    anyText,
  );
  let answered = 0;
  const property = fc.asyncProperty(fc.array(request), async (requests) => {
    const sent = [];
    const channel = {
      send: (bytes) => sent.push(Buffer.from(bytes).toString("latin1")),
      close() {},
    };
    const stub = new Stub(session, channel, (text) => monitor({ device, session }, text));
    for (const text of requests) await stub.receive(bytesOf(text));
    for (const text of sent.filter((each) => each.length > 1)) {
      const payload = text.slice(1, -3);
      expect([text, /[$#}*]/.test(payload)]).toEqual([packet(payload), false]);
      expect(payload.length).toBeLessThanOrEqual(MAX_PACKET_BYTES);
      answered++;
    }
  });
  await fc.assert(property, fuzz(300));
  expect(answered).toBeGreaterThan(300);
});
