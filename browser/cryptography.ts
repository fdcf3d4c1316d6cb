import { cbc, ctr } from "@noble/ciphers/aes.js";
import { ed25519 } from "@noble/curves/ed25519.js";
import { p256 } from "@noble/curves/nist.js";
import { hmac } from "@noble/hashes/hmac.js";
import { sha256 } from "@noble/hashes/sha2.js";
import type { Cryptography } from "../devices/cryptography.ts";

/** The most bytes that `getRandomValues` returns at once. */
const RANDOM_BYTES_PER_CALL = 65_536;

/** Web Crypto only answers asynchronously, which would let the wall clock into a virtual run. */
export const NOBLE_CRYPTOGRAPHY: Cryptography = {
  randomBytes(length) {
    const bytes = new Uint8Array(length);
    for (let at = 0; at < length; at += RANDOM_BYTES_PER_CALL) {
      crypto.getRandomValues(bytes.subarray(at, at + RANDOM_BYTES_PER_CALL));
    }
    return bytes;
  },
  sha256: (data) => sha256(data),
  hmacSha256: (key, data) => hmac(sha256, key, data),
  aes256Cbc: (direction, key, iv, data) => cbc(key, iv, { disablePadding: true })[direction](data),
  aes256Ctr: (key, counter, data) => ctr(key, counter).encrypt(data),
  ed25519PublicKey: (seed) => ed25519.getPublicKey(seed),
  ed25519Sign: (seed, message) => ed25519.sign(message, seed),
  isP256Key: (key) => p256.utils.isValidSecretKey(key),
  p256PublicKey: (key) => p256.getPublicKey(key, false),
  p256Sign: (key, digest) => p256.sign(digest, key, { prehash: false, lowS: false }),
};
