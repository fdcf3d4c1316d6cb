import type { KeyObject } from "node:crypto";
import { formatOf, MAX_APP_BYTES } from "../manifest/module-file.ts";
import { readPackage } from "../manifest/package.ts";
import type { App } from "../manifest/types.ts";
import { checkSignature, signerIdOf } from "../node/apps/signature.ts";
import { readFileLimited } from "../node/files.ts";
import type { Signature } from "./types.ts";

/** A package does not hold its signer's key, so only one of `keys` can be named. */
export function signatureOf({ file }: App, keys: readonly KeyObject[]): Signature {
  const bytes = readFileLimited(file, MAX_APP_BYTES);
  if (formatOf(bytes) !== "package") return { state: "absent" };
  const entries = readPackage(bytes, file);
  const key = keys.find((each) => checkSignature(entries, each) === "good");
  return key
    ? { state: "good", signer: signerIdOf(key) }
    : { state: checkSignature(entries, keys[0]) };
}
