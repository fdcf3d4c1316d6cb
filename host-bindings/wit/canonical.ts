/** A host function as the Component Model's canonical ABI calls it. Its body stays the same. */
import { type HostFunction, type Params, wasmTypeOf } from "../define.ts";
import { beforeNul, guestText } from "../memory.ts";
import { cBytes, type Param } from "../params.ts";
import { MAX_REPLY_BYTES, REPLIES, type Reply } from "./replies.ts";

export interface CanonicalForm {
  readonly params: Params;
  /** The signature as WebAssembly sees it. A reply's address comes last, in place of a result. */
  readonly type: string;
  readonly reply?: Reply;
}

export function canonicalFormOf(host: HostFunction): CanonicalForm {
  const reply = REPLIES[host.name];
  const buffers = Object.values(host.params).filter(({ kind }) => kind === "out");
  let place = 0;
  const entries = Object.entries(host.params).map(([name, param]): [string, Param] => {
    if (param.signature === "$") return [name, countedString(param)];
    if (!reply || param.kind !== "out") return [name, param];
    if (reply.kind !== "record") return [name, requested(param, reply.kind === "text" ? 1 : 0)];
    return [name, recordPart(param, place++, reply.bytes / buffers.length)];
  });
  const params = Object.fromEntries(entries);
  const type = wasmTypeOf(host, params);
  return { params, reply, type: reply ? type.replace(/\).*/, "i)") : type };
}

/**
 * A string as a pointer and a length. It is cut at a NUL, since no host function expects one inside
 * a string.
 */
function countedString(param: Param): Param {
  return {
    ...param,
    signature: "*~",
    decode(memory, at, length) {
      const bytes = beforeNul(memory.bytes(at, length));
      return param.decode === cBytes.decode ? bytes : guestText(bytes);
    },
  };
}

/** The app says how much it will take, and the body writes to the host's own buffer. */
function requested(param: Param, roomForNul: number): Param {
  return {
    ...param,
    signature: "i",
    decode: ({ replies }, most) =>
      replies.subarray(0, Math.min((most >>> 0) + roomForNul, MAX_REPLY_BYTES)),
  };
}

function recordPart(param: Param, place: number, bytes: number): Param {
  return {
    ...param,
    signature: "",
    decode: ({ replies }) => replies.subarray(place * bytes, (place + 1) * bytes),
  };
}
