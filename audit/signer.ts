import type { KeyObject } from "node:crypto";
import { MAX_APP_BYTES } from "../manifest/module-file.ts";
import { readPackage } from "../manifest/package.ts";
import type { App } from "../manifest/types.ts";
import { checkSignature, signerIdOf } from "../node/apps/signature.ts";
import { readFileLimited } from "../node/files.ts";
import type { Signature } from "./types.ts";

/** A package does not hold its signer's key, so only one of `keys` can be named. */
export function signatureOf({ file, isPackaged }: App, keys: readonly KeyObject[]): Signature {
  if (!isPackaged) return { state: "absent" };
  const entries = readPackage(readFileLimited(file, MAX_APP_BYTES), file);
  const key = keys.find((each) => checkSignature(entries, each) === "good");
  return key
    ? { state: "good", signer: signerIdOf(key) }
    : { state: checkSignature(entries, keys[0]) };
}
