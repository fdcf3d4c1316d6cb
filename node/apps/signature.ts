/** Package signatures as firmware 1.7 checks them (`app_signature_baseline.c`). */
import {
  createHash,
  createPrivateKey,
  createPublicKey,
  type KeyObject,
  sign,
  verify,
} from "node:crypto";
import { binaryOf, ENTRY, type PackageEntries } from "../../manifest/package.ts";
import { AkiraError } from "../../support/errors.ts";
import { decodeText } from "../../support/text.ts";
import { readFileLimited } from "../files.ts";

export type SignatureState = "good" | "bad" | "absent" | "unchecked";

const MAX_KEY_FILE_BYTES = 64 * 1024;
const MAKE_KEY = "Make one with: openssl genpkey -algorithm ed25519 -out key.pem";

/** Returns the SHA-256 of the manifest, the binary and any model, with nothing between them. */
export function digestOf(entries: PackageEntries): Buffer {
  const hash = createHash("sha256");
  for (const part of [entries.get(ENTRY.manifest), binaryOf(entries), entries.get(ENTRY.model)]) {
    if (part) hash.update(part);
  }
  return hash.digest();
}

export function signatureFor(entries: PackageEntries, privateKey: KeyObject): Uint8Array {
  return sign(null, digestOf(entries), privateKey);
}

export function checkSignature(entries: PackageEntries, publicKey?: KeyObject): SignatureState {
  const signature = entries.get(ENTRY.signature);
  if (signature === undefined) return "absent";
  if (publicKey === undefined) return "unchecked";
  return verify(null, digestOf(entries), publicKey, signature) ? "good" : "bad";
}

/** Returns the 64 hex digits that a device is configured with. Takes either half of a key. */
export function publicKeyHex(key: KeyObject): string {
  return Buffer.from(key.export({ format: "jwk" }).x ?? "", "base64url").toString("hex");
}

/** Returns the name under which a device records who signed an app. */
export function signerIdOf(key: KeyObject): string {
  const hash = createHash("sha256").update("akira-ed25519").update(publicKeyHex(key), "hex");
  return hash.digest("hex").slice(0, 32);
}

/** Reads a private key from a PEM file. */
export function readPrivateKey(file: string): KeyObject {
  const text = readKeyFile(file);
  if (text.includes("PUBLIC KEY") && !text.includes("PRIVATE KEY")) {
    throw new AkiraError(`${file} is a public key`, "Sign with its private half.");
  }
  return parseKey(createPrivateKey, text, file);
}

/**
 * Reads a public key from 64 hex digits, or from a file that holds those or either half of a key as
 * PEM.
 */
export function readPublicKey(hexOrFile: string): KeyObject {
  const text = isHexKey(hexOrFile) ? hexOrFile : readKeyFile(hexOrFile);
  if (!isHexKey(text)) return parseKey(createPublicKey, text, hexOrFile);
  const x = Buffer.from(text, "hex").toString("base64url");
  return createPublicKey({ format: "jwk", key: { kty: "OKP", crv: "Ed25519", x } });
}

export function isHexKey(text: string): boolean {
  return /^[\da-f]{64}$/i.test(text);
}

function readKeyFile(file: string): string {
  const lines = decodeText(readFileLimited(file, MAX_KEY_FILE_BYTES)).text.split(/[\r\n]+/);
  return lines
    .map((line) => line.trim())
    .filter(Boolean)
    .join("\n");
}

function parseKey(parse: (pem: string) => KeyObject, text: string, file: string): KeyObject {
  // OpenSSL would stop to ask for the passphrase.
  if (text.includes("ENCRYPTED")) {
    throw new AkiraError(
      `${file} is protected by a passphrase`,
      "Decrypt a copy with openssl pkey.",
    );
  }
  let key: KeyObject;
  try {
    key = parse(text);
  } catch {
    const what = text.includes("OPENSSH") ? "is an SSH key, not" : "does not hold";
    throw new AkiraError(`${file} ${what} an Ed25519 key in PEM form`, MAKE_KEY);
  }
  if (key.asymmetricKeyType === "ed25519") return key;
  throw new AkiraError(
    `${file} holds a key of type ${key.asymmetricKeyType}, not Ed25519`,
    MAKE_KEY,
  );
}
