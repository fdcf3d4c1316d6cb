import type { Cryptography } from "../../devices/cryptography.ts";
import { DeviceError } from "../../devices/errno.ts";
import { concatBytes, viewOf } from "../../support/bytes.ts";
import { usable, within } from "../arguments.ts";
import { family, type HostFunction } from "../define.ts";
import { address, bytesIn, bytesOut, i32, structIn, structOut } from "../params.ts";

const crypto = family("crypto", { needs: "crypto", deniedIn: { "1.5.8": -13 }, fidelity: "exact" });

export const MAX_INPUT_BYTES = 65_536;

const BLOCK_BYTES = 16;
const KEY = structIn(32);
const BLOCK = structIn(BLOCK_BYTES);

const TOO_LONG = { EMSGSIZE: "over 64 KiB" };
const OUTSIDE = {};

function bounded(data: Uint8Array): Uint8Array {
  within(data.length, 0, MAX_INPUT_BYTES, "EMSGSIZE");
  return data;
}

function cbc(direction: "encrypt" | "decrypt"): HostFunction {
  return crypto({
    name: `crypto_aes256_${direction}`,
    doc: `AES-256-CBC: ${direction}s whole blocks of 16 bytes, with no padding.`,
    params: { key: KEY, iv: BLOCK, in: bytesIn("in_len"), out: address },
    // Firmware 1.5.8 registered one parameter more than its SDK passes.
    olderParams: { key: KEY, iv: BLOCK, unused: i32, in: bytesIn("in_len"), out: address },
    errors: { EINVAL: "the length is 0, or not whole blocks", ...TOO_LONG, ...OUTSIDE },
    run({ app, board }, { key, iv, in: input, out }) {
      if (usable(input).length % BLOCK_BYTES !== 0) throw new DeviceError("EINVAL");
      const target = app.memory.bytes(out, bounded(input).length);
      target.set(board.crypto.algorithms.aes256Cbc(direction, key, iv, input));
    },
  });
}

/** A standard counter carries into the nonce, and the firmware's wraps. So the input is split there. */
function counterMode(
  { aes256Ctr }: Cryptography,
  key: Uint8Array,
  nonce: Uint8Array,
  input: Uint8Array,
): Uint8Array {
  const beforeWrap = (2 ** 32 - viewOf(nonce).getUint32(12)) * BLOCK_BYTES;
  return concatBytes([
    aes256Ctr(key, nonce, input.subarray(0, beforeWrap)),
    aes256Ctr(key, nonce.slice().fill(0, 12), input.subarray(beforeWrap)),
  ]);
}

export const CRYPTO = [
  crypto({
    name: "crypto_sha256",
    doc: "Writes the 32-byte SHA-256 digest.",
    params: { data: bytesIn("data_len"), out: structOut(32) },
    errors: TOO_LONG,
    run: ({ board }, { data, out }) => out.set(board.crypto.algorithms.sha256(bounded(data))),
  }),
  crypto({
    name: "crypto_hmac_sha256",
    doc: "Writes the 32-byte HMAC-SHA-256.",
    params: { key: bytesIn("key_len"), data: bytesIn("data_len"), out: structOut(32) },
    errors: { EINVAL: "a key outside 1 to 64 bytes", ...TOO_LONG },
    run: ({ board }, { key, data, out }) =>
      out.set(board.crypto.algorithms.hmacSha256(usable(key, 1, 64), bounded(data))),
  }),
  cbc("encrypt"),
  cbc("decrypt"),
  crypto({
    name: "crypto_aes256_ctr",
    since: "1.6.5",
    doc: "AES-256-CTR. The block's last 4 bytes count big-endian, and wrap without a carry.",
    params: { key: KEY, nonce: BLOCK, in: bytesIn("in_len"), out: address },
    errors: { EINVAL: "a length outside 1 to 65536", ...OUTSIDE },
    run({ app, board }, { key, nonce, in: input, out }) {
      const { length } = usable(input, 1, MAX_INPUT_BYTES);
      app.memory.bytes(out, length).set(counterMode(board.crypto.algorithms, key, nonce, input));
    },
  }),
  crypto({
    name: "crypto_random",
    fidelity: "modelled",
    doc: "Fills the buffer: from the run's seed in virtual time, and securely in real time.",
    params: { buf: bytesOut("len") },
    errors: { EINVAL: "a length outside 1 to 65536" },
    run: ({ board }, { buf }) =>
      usable(buf, 1, MAX_INPUT_BYTES).set(board.crypto.randomBytes(buf.length)),
  }),
];
