import type { KeyObject } from "node:crypto";
import { DeviceError } from "../../devices/errno.ts";
import { nodeCrypto } from "../../devices/sim/system/node-crypto.ts";
import { isPrivateKey, publicKeyOf, signDigest } from "../../devices/sim/system/p256.ts";
import { usable, within } from "../arguments.ts";
import { family } from "../define.ts";
import { bytesIn, i32, structIn, structOut } from "../params.ts";
import { MAX_INPUT_BYTES, sha256 } from "./crypto.ts";

const crypto = family("crypto", { needs: "crypto", since: "console" });

/** A PKCS #8 structure up to the seed (RFC 8410, section 7). */
const ED25519_PREFIX = "302e020100300506032b657004220420";
const LAST_SLOT = 255;

const BAD_LENGTH = "a length outside 1 to 65536";
const BAD_SLOT = { EINVAL: "a slot outside 0 to 255" };

function ed25519Key(seed: Uint8Array): KeyObject {
  const key = Buffer.concat([Buffer.from(ED25519_PREFIX, "hex"), seed]);
  return nodeCrypto().createPrivateKey({ key, format: "der", type: "pkcs8" });
}

export const SIGNING = [
  crypto({
    name: "crypto_ed25519_keygen",
    since: "1.6.5",
    doc: "Writes a random 32-byte seed, and its 32-byte public key.",
    params: { seed_out: structOut(32), pub_out: structOut(32) },
    run({ board }, { seed_out, pub_out }) {
      seed_out.set(board.crypto.randomBytes(32));
      const publicKey = nodeCrypto().createPublicKey(ed25519Key(seed_out));
      pub_out.set(publicKey.export({ format: "der", type: "spki" }).subarray(-32));
    },
  }),
  crypto({
    name: "crypto_ed25519_sign",
    since: "1.6.5",
    fidelity: "exact",
    doc: "Writes the 64-byte Ed25519 signature.",
    params: { seed: structIn(32), msg: bytesIn("msg_len"), sig_out: structOut(64) },
    errors: { EINVAL: BAD_LENGTH },
    run: (_, { seed, msg, sig_out }) =>
      sig_out.set(nodeCrypto().sign(null, usable(msg, 1, MAX_INPUT_BYTES), ed25519Key(seed))),
  }),
  crypto({
    name: "crypto_p256_keygen",
    doc: "Writes a random 32-byte private key, and its 65-byte uncompressed point.",
    params: { priv_out: structOut(32), pub_out: structOut(65) },
    run({ board }, { priv_out, pub_out }) {
      priv_out.set(board.crypto.newP256Key());
      pub_out.set(publicKeyOf(priv_out));
    },
  }),
  crypto({
    name: "crypto_p256_sign",
    doc: "Writes r and s, 64 bytes, of ECDSA over SHA-256. Nonces follow RFC 6979.",
    params: { priv: structIn(32), msg: bytesIn("msg_len"), sig_out: structOut(64) },
    errors: { EINVAL: BAD_LENGTH, EIO: "the key is 0, or not below the curve's order" },
    run(_, { priv, msg, sig_out }) {
      const digest = sha256(usable(msg, 1, MAX_INPUT_BYTES));
      if (!isPrivateKey(priv)) throw new DeviceError("EIO");
      sig_out.set(signDigest(priv, digest));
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
