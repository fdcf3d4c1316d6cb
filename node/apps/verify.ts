import type { KeyObject } from "node:crypto";
import { formatOf } from "../../manifest/module-file.ts";
import { readPackage } from "../../manifest/package.ts";
import { parseAppSync } from "../../manifest/parse-app.ts";
import type { App, ReadOptions } from "../../manifest/types.ts";
import { AkiraError } from "../../support/errors.ts";
import { checkSignature, digestOf, type SignatureState } from "./signature.ts";

export interface VerifyOptions extends Omit<ReadOptions, "manifest"> {
  /** The Ed25519 public key that the package should be signed with. */
  readonly key?: KeyObject;
}

export interface Verification {
  readonly signature: SignatureState;
  /** The digest that is signed, in hex. */
  readonly digest: string;
  /** Absent under a bad signature: nothing in such a package is worth reading. */
  readonly app?: App;
}

/** Throws an `AkiraError` if the archive, the module or the manifest is unsound. */
export function verifyPackage(
  bytes: Uint8Array,
  file: string,
  options: VerifyOptions = {},
): Verification {
  if (formatOf(bytes) !== "package") {
    throw new AkiraError(`${file} is not a package`, "Make one with `akira pack`.");
  }
  const entries = readPackage(bytes, file);
  const signature = checkSignature(entries, options.key);
  const app = signature === "bad" ? undefined : parseAppSync(bytes, file, options);
  return { signature, digest: digestOf(entries).toString("hex"), app };
}
