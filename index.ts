export { type CheckResult, checkFile } from "./manifest/check.ts";
export { embedManifest } from "./manifest/embed.ts";
export { ManifestError } from "./manifest/errors.ts";
export { packApp } from "./manifest/pack.ts";
export { parseApp, readApp } from "./manifest/read-app.ts";
export type { App, Diagnostic, Manifest, ReadOptions } from "./manifest/types.ts";
export { verifyPackage } from "./manifest/verify.ts";
export { AkiraError } from "./support/errors.ts";
