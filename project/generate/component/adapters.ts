/** Functions, in WebAssembly text, that look like the firmware's imports and call the WIT's. */
import { ERRNO } from "../../../devices/errno.ts";
import { wasmTypeOf } from "../../../host-bindings/define.ts";
import type { WitFunction } from "../../../host-bindings/wit/package.ts";
import type { RecordReply, Reply } from "../../../host-bindings/wit/replies.ts";
import { parseSignature } from "../../../wasm/types.ts";

/** One of the firmware's `out` parameters, as the locals that hold it. */
interface Buffer {
  readonly address: string;
  readonly length?: string;
}

/** Returns `(param i32 i32) (result i32)` for `(ii)i`. */
export function watTypeOf(signature: string): string {
  const { params, results } = parseSignature(signature);
  return `(param ${params.join(" ")}) (result ${results.join(" ")})`;
}

/** `id` is the function to define, and `target` the import that it calls. */
export function adapter({ host, reply }: WitFunction, id: string, target: string): string {
  const buffers: Buffer[] = [];
  let position = 0;
  const args = Object.values(host.params).flatMap(({ signature, kind }) => {
    const [first = "", second] = [...signature].map(() => `(local.get ${position++})`);
    if (signature === "$") return [first, `(call $akira.strlen ${first})`];
    if (!reply || kind !== "out") return [first, second ?? ""];
    buffers.push({ address: first, length: second });
    if (reply.kind === "record") return [];
    return reply.kind === "text" ? `(i32.sub ${second} (i32.const 1))` : (second ?? "");
  });
  const call = `call ${target} ${args.join(" ")}`;
  const body = reply ? receive(call, reply, buffers) : `(${call})`;
  return `(func ${id} ${watTypeOf(wasmTypeOf(host))} ${body})`;
}

/**
 * A reply needs 16 bytes of memory, and the module has none to spare. So they are borrowed, from
 * address 0 or from just past a buffer that lies there, and put back. A list or string goes straight
 * to the app's buffer, which is what the allocator hands out.
 */
function receive(call: string, reply: Reply, buffers: readonly Buffer[]): string {
  const [{ address, length } = { address: "" }] = buffers;
  const least = reply.kind === "record" ? reply.bytes : Number(reply.kind === "text");
  const tooShort = `(if (i32.lt_u ${length} (i32.const ${least})) (then (return (i32.const ${-ERRNO.EINVAL}))))`;
  const aim = `(global.set $akira.buffer ${address})
    (if (i32.lt_u ${address} (i32.const 16)) (then (local.set $area
      (i32.and (i32.add (i32.add ${address} ${length}) (i32.const 3)) (i32.const -4)))))`;
  const words = [0, 1, 2, 3].map(
    (word) => `(local.set $word${word} (i32.load offset=${word * 4} (local.get $area)))`,
  );
  const empties = reply.kind === "text" && reply.emptiedOnFailure;
  return `(local $area i32) (local $low i64) (local $high i64)
    (local $word0 i32) (local $word1 i32) (local $word2 i32) (local $word3 i32)
    ${length && least > 0 ? tooShort : ""}
    ${reply.kind === "record" ? "" : aim}
    (local.set $low (i64.load (local.get $area)))
    (local.set $high (i64.load offset=8 (local.get $area)))
    (${call} (local.get $area))
    ${words.join(" ")}
    (i64.store (local.get $area) (local.get $low))
    (i64.store offset=8 (local.get $area) (local.get $high))
    (if (i32.and (local.get $word0) (i32.const 255)) (then
      ${empties ? `(i32.store8 ${address} (i32.const 0))` : ""}
      (return (local.get $word1))))
    ${reply.kind === "record" ? unpack(reply, buffers) : measure(reply, address)}`;
}

/** The reply is `ok`, with an address in word 1 and a length in word 2. */
function measure(reply: Exclude<Reply, RecordReply>, address: string): string {
  const length = "(local.get $word2)";
  if (reply.kind === "bytes") return length;
  const results = {
    bytes: `(i32.add ${length} (i32.const 1))`,
    lines: `(call $akira.lines ${address})`,
    nothing: "(i32.const 0)",
  };
  return `(i32.store8 (i32.add ${address} ${length}) (i32.const 0)) ${results[reply.counts]}`;
}

function unpack({ fields, bytes, optional }: RecordReply, buffers: readonly Buffer[]): string {
  const types = Object.values(fields);
  const share = bytes / buffers.length;
  const stores = Array.from({ length: bytes / 4 }, (_, index) => {
    const word = `(local.get $word${index + (optional ? 2 : 1)})`;
    const values = { u32: word, bool: `(i32.and ${word} (i32.const 255))`, pad: "(i32.const 0)" };
    const buffer = buffers[Math.floor((index * 4) / share)]?.address;
    return `(i32.store offset=${(index * 4) % share} ${buffer} ${values[types[index] ?? "pad"]})`;
  });
  const none =
    "(if (i32.eqz (i32.and (local.get $word1) (i32.const 255))) (then (return (i32.const 0))))";
  return `${optional ? none : ""} ${stores.join(" ")} (i32.const ${optional ? 1 : 0})`;
}
