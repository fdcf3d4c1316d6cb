import { toHex } from "../../support/bytes.ts";
import { nodeCrypto } from "./node-crypto.ts";

/**
 * ECDSA with the nonces of RFC 6979. Node's own signer draws random ones, which would make runs
 * differ, and cannot sign a digest that it is handed. The scalar arithmetic is not constant-time.
 */
const ORDER = 0xffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632551n;

const toNumber = (bytes: Uint8Array) => BigInt(`0x${toHex(bytes)}`);
const toBytes = (number: bigint) => Buffer.from(number.toString(16).padStart(64, "0"), "hex");

export function isPrivateKey(key: Uint8Array): boolean {
  const scalar = toNumber(key);
  return scalar > 0n && scalar < ORDER;
}

/** Returns the uncompressed point: 4, then x and y. */
export function publicKeyOf(privateKey: Uint8Array): Buffer {
  const curve = nodeCrypto().createECDH("prime256v1");
  curve.setPrivateKey(Buffer.from(privateKey));
  return curve.getPublicKey();
}

/** Inverts by Fermat's little theorem, since the order is prime. */
function inverse(number: bigint): bigint {
  let result = 1n;
  for (const bit of (ORDER - 2n).toString(2)) {
    result = (result * result * (bit === "1" ? number : 1n)) % ORDER;
  }
  return result;
}

/** Generates nonces as in RFC 6979, section 3.2. */
function nonces(privateKey: Uint8Array, digest: bigint): () => Buffer {
  let key: Buffer = Buffer.alloc(32, 0);
  let value: Buffer = Buffer.alloc(32, 1);
  const mac = (...parts: Uint8Array[]) =>
    nodeCrypto().createHmac("sha256", key).update(Buffer.concat(parts)).digest();
  const stir = (separator: number, ...material: Uint8Array[]) => {
    key = mac(value, Uint8Array.of(separator), ...material);
    value = mac(value);
  };
  stir(0, privateKey, toBytes(digest));
  stir(1, privateKey, toBytes(digest));
  return () => {
    value = mac(value);
    const nonce = value;
    stir(0);
    return nonce;
  };
}

/** Returns r, then s, of 32 bytes each. */
export function signDigest(privateKey: Uint8Array, digest: Uint8Array): Buffer {
  const z = toNumber(digest) % ORDER;
  const nextNonce = nonces(privateKey, z);
  for (;;) {
    const k = nextNonce();
    if (!isPrivateKey(k)) continue;
    const r = toNumber(publicKeyOf(k).subarray(1, 33)) % ORDER;
    const s = (inverse(toNumber(k)) * (z + r * toNumber(privateKey))) % ORDER;
    if (r !== 0n && s !== 0n) return Buffer.concat([toBytes(r), toBytes(s)]);
  }
}
