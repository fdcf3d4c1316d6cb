import type { Command } from "commander";
import { MAX_APP_BYTES } from "../../manifest/module-file.ts";
import type { ReadOptions } from "../../manifest/types.ts";
import { readPublicKey, signerIdOf } from "../../node/apps/signature.ts";
import { verifyPackage } from "../../node/apps/verify.ts";
import { readFileLimited } from "../../node/files.ts";
import { printable } from "../../support/text.ts";
import { EXIT, type ExitCode, lenientOption, withExamples } from "../command.ts";
import { fail, print, warnAbout } from "../terminal.ts";

interface Flags extends ReadOptions {
  readonly key?: string;
}

const SIGNATURES = {
  good: "good signature",
  absent: "not signed",
  unchecked: "signature NOT checked (give --key)",
} as const;

export function configure(command: Command): void {
  command
    .argument("<package>", "an .akpkg file")
    .option("--key <key>", "require a signature by this key: a PEM file, or 64 hex digits")
    .addOption(lenientOption());
  withExamples(command, "akira verify app.akpkg --key key.pub.pem");
}

export function run(file: string, flags: Flags): ExitCode {
  const key = flags.key === undefined ? undefined : readPublicKey(flags.key);
  const bytes = readFileLimited(file, MAX_APP_BYTES);
  const { app, signature } = verifyPackage(bytes, file, { key, lenient: flags.lenient });
  if (app === undefined || signature === "bad") {
    fail(`${file} has a bad signature`, "It was changed after signing, or signed by another key.");
    return EXIT.failed;
  }
  warnAbout(app.warnings);
  if (key && signature === "absent") {
    fail(`${file} is not signed`, "Sign it with `akira pack --key`.");
    return EXIT.failed;
  }
  const { name, version } = app.manifest;
  const signer = key ? `, signer ${signerIdOf(key)}` : "";
  print(printable(`${file}: ${name} ${version}, ${SIGNATURES[signature]}${signer}`));
  return EXIT.ok;
}
