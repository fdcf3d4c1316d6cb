import { DeviceError } from "../../devices/errno.ts";
import { usable, within } from "../arguments.ts";
import { family } from "../define.ts";
import { bytesIn, i32, structIn, structOut } from "../params.ts";
import { MAX_INPUT_BYTES } from "./crypto.ts";

const crypto = family("crypto", { needs: "crypto", since: "console" });

const LAST_SLOT = 255;

const BAD_LENGTH = "a length outside 1 to 65536";
const BAD_SLOT = { EINVAL: "a slot outside 0 to 255" };

export const SIGNING = [
  crypto({
    name: "crypto_ed25519_keygen",
    since: "1.6.5",
    doc: "Writes a random 32-byte seed, and its 32-byte public key.",
    params: { seed_out: structOut(32), pub_out: structOut(32) },
    run({ board }, { seed_out, pub_out }) {
      seed_out.set(board.crypto.randomBytes(32));
      pub_out.set(board.crypto.algorithms.ed25519PublicKey(seed_out));
    },
  }),
  crypto({
    name: "crypto_ed25519_sign",
    since: "1.6.5",
    fidelity: "exact",
    doc: "Writes the 64-byte Ed25519 signature.",
    params: { seed: structIn(32), msg: bytesIn("msg_len"), sig_out: structOut(64) },
    errors: { EINVAL: BAD_LENGTH },
    run: ({ board }, { seed, msg, sig_out }) =>
      sig_out.set(board.crypto.algorithms.ed25519Sign(seed, usable(msg, 1, MAX_INPUT_BYTES))),
  }),
  crypto({
    name: "crypto_p256_keygen",
    doc: "Writes a random 32-byte private key, and its 65-byte uncompressed point.",
    params: { priv_out: structOut(32), pub_out: structOut(65) },
    run({ board }, { priv_out, pub_out }) {
      priv_out.set(board.crypto.newP256Key());
      pub_out.set(board.crypto.algorithms.p256PublicKey(priv_out));
    },
  }),
  crypto({
    name: "crypto_p256_sign",
    doc: "Writes r and s, 64 bytes, of ECDSA over SHA-256. Nonces follow RFC 6979.",
    params: { priv: structIn(32), msg: bytesIn("msg_len"), sig_out: structOut(64) },
    errors: { EINVAL: BAD_LENGTH, EIO: "the key is 0, or not below the curve's order" },
    run({ board }, { priv, msg, sig_out }) {
      const { algorithms } = board.crypto;
      const digest = algorithms.sha256(usable(msg, 1, MAX_INPUT_BYTES));
      if (!algorithms.isP256Key(priv)) throw new DeviceError("EIO");
      sig_out.set(algorithms.p256Sign(priv, digest));
    },
  }),
  crypto({
    name: "crypto_p256_keygen_se050",
    doc: "Makes a key in a slot of the secure element, and writes its 65-byte public point.",
    params: { slot: i32, pub_out: structOut(65) },
    errors: BAD_SLOT,
    run: ({ board }, { slot, pub_out }) =>
      pub_out.set(board.crypto.generateIn(within(slot, 0, LAST_SLOT))),
  }),
  crypto({
    name: "crypto_p256_sign_se050",
    doc: "Signs a 32-byte digest with a slot's key, and writes r and s.",
    params: { slot: i32, hash: structIn(32), sig_out: structOut(64) },
    errors: { ...BAD_SLOT, ENOENT: "the slot is empty" },
    run: ({ board }, { slot, hash, sig_out }) =>
      sig_out.set(board.crypto.signWith(within(slot, 0, LAST_SLOT), hash)),
  }),
];
