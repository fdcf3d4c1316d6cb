import type { Cryptography } from "../../devices/cryptography.ts";
import { nodeCrypto } from "./node-crypto.ts";
import { isPrivateKey, publicKeyOf, signDigest } from "./p256.ts";

/** A PKCS #8 structure up to the seed (RFC 8410, section 7). */
const ED25519_PREFIX = "302e020100300506032b657004220420";

function ed25519Key(seed: Uint8Array): import("node:crypto").KeyObject {
  const key = Buffer.concat([Buffer.from(ED25519_PREFIX, "hex"), seed]);
  return nodeCrypto().createPrivateKey({ key, format: "der", type: "pkcs8" });
}

export const NODE_CRYPTOGRAPHY: Cryptography = {
  randomBytes: (length) => nodeCrypto().randomBytes(length),
  sha256: (data) => nodeCrypto().createHash("sha256").update(data).digest(),
  hmacSha256: (key, data) => nodeCrypto().createHmac("sha256", key).update(data).digest(),
  aes256Cbc(direction, key, iv, data) {
    const { createCipheriv, createDecipheriv } = nodeCrypto();
    const create = direction === "encrypt" ? createCipheriv : createDecipheriv;
    return create("aes-256-cbc", key, iv).setAutoPadding(false).update(data);
  },
  aes256Ctr: (key, counter, data) =>
    nodeCrypto().createCipheriv("aes-256-ctr", key, counter).update(data),
  ed25519PublicKey(seed) {
    const publicKey = nodeCrypto().createPublicKey(ed25519Key(seed));
    return publicKey.export({ format: "der", type: "spki" }).subarray(-32);
  },
  ed25519Sign: (seed, message) => nodeCrypto().sign(null, message, ed25519Key(seed)),
  isP256Key: isPrivateKey,
  p256PublicKey: publicKeyOf,
  p256Sign: signDigest,
};
