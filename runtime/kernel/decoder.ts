import type { Params } from "../../host-bindings/define.ts";
import type { GuestMemory } from "../../host-bindings/memory.ts";
import { scoped } from "../../support/scoped.ts";

export type Decoded = Record<string, unknown>;

export type Decoder = (memory: GuestMemory, raw: readonly number[]) => Decoded;

/**
 * Turns WebAssembly's numbers into a body's named arguments. It is compiled into one object literal,
 * since filling an object key by key took most of a call's time. Only the table's own names enter it.
 */
export const decoderOf = scoped((params: Params): Decoder => {
  let position = 0;
  const fields = Object.entries(params).map(([name, { signature }]) => {
    const key = JSON.stringify(name);
    const inputs = [...signature].map(() => `raw[${position++}]`);
    return `${key}: params[${key}].decode(memory, ${inputs})`;
  });
  return new Function("params", `return (memory, raw) => ({ ${fields} })`)(params);
});
