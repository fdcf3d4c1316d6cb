/** The algorithms behind the `crypto_*` calls. Callers have checked every length. */
export interface Cryptography {
  /** Returns bytes from the system's secure source. */
  randomBytes(length: number): Uint8Array;
  sha256(data: Uint8Array): Uint8Array;
  hmacSha256(key: Uint8Array, data: Uint8Array): Uint8Array;
  /** Takes whole blocks, and adds no padding. */
  aes256Cbc(
    direction: "encrypt" | "decrypt",
    key: Uint8Array,
    iv: Uint8Array,
    data: Uint8Array,
  ): Uint8Array;
  /** The whole 16-byte counter is incremented, big-endian. */
  aes256Ctr(key: Uint8Array, counter: Uint8Array, data: Uint8Array): Uint8Array;
  ed25519PublicKey(seed: Uint8Array): Uint8Array;
  ed25519Sign(seed: Uint8Array, message: Uint8Array): Uint8Array;
  /** Whether the key is above 0 and below the curve's order. */
  isP256Key(key: Uint8Array): boolean;
  /** Returns the uncompressed point: 4, then x and y. */
  p256PublicKey(key: Uint8Array): Uint8Array;
  /** Returns r, then s, of 32 bytes each. The nonce follows RFC 6979, and a high s is left as it is. */
  p256Sign(key: Uint8Array, digest: Uint8Array): Uint8Array;
}
