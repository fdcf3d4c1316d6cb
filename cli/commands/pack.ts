import { dirname, join } from "node:path";
import type { Command } from "commander";
import { formatOf, MAX_APP_BYTES } from "../../manifest/module-file.ts";
import { ENTRY, MAX_UNPACKED_BYTES, readPackage } from "../../manifest/package.ts";
import { parseAppSync } from "../../manifest/parse-app.ts";
import type { ReadOptions } from "../../manifest/types.ts";
import { packApp } from "../../node/apps/pack.ts";
import { publicKeyHex, readPrivateKey, signerIdOf } from "../../node/apps/signature.ts";
import { readFileLimited, writeFileAtomic } from "../../node/files.ts";
import { resolveApp } from "../../project/resolve.ts";
import { stemOf } from "../../support/paths.ts";
import { printable } from "../../support/text.ts";
import { formatBytes } from "../../support/units.ts";
import { EXIT, type ExitCode, lenientOption, withExamples } from "../command.ts";
import { checkOutputPath } from "../output-path.ts";
import { print, warnAbout } from "../terminal.ts";

interface Flags extends ReadOptions {
  readonly output?: string;
  readonly key?: string;
  readonly model?: string;
  readonly icon?: string;
}

export function configure(command: Command): void {
  command
    .argument("<app>", "a .wasm or .wat file, a project folder, or a package to pack again")
    .option("-o, --output <file>", "the package to write (default: beside the app, as .akpkg)")
    .option("--manifest <file>", "use this manifest instead of the app's own")
    .option("--board <name>", "build a project for this board")
    .option("--key <file>", "sign with this Ed25519 private key, in PEM form")
    .option("--model <file>", "include a TensorFlow Lite model")
    .option("--icon <file>", "include a 32x32 BMP icon")
    .addOption(lenientOption());
  withExamples(command, "akira pack app.wasm", "akira pack app.wasm --key key.pem -o app.akpkg");
}

export async function run(path: string, flags: Flags): Promise<ExitCode> {
  if (flags.output !== undefined) checkOutputPath(flags.output, ".akpkg");
  const app = await resolveApp(path, flags);
  const output = flags.output ?? join(dirname(app.file), `${stemOf(app.file)}.akpkg`);
  const key = flags.key === undefined ? undefined : readPrivateKey(flags.key);
  const { bytes, warnings } = packApp(app, {
    key,
    model: readExtra(flags.model, app.file, ENTRY.model),
    icon: readExtra(flags.icon, app.file, ENTRY.icon),
  });
  // Reading it back gives the warnings that still apply to what was written.
  const packed = parseAppSync(bytes, output, { lenient: flags.lenient });
  warnAbout([...(app.project ? app.warnings : []), ...warnings, ...packed.warnings]);
  writeFileAtomic(output, bytes);
  const { name, version } = packed.manifest;
  const signer = key ? `signer ${signerIdOf(key)}, signed by ${publicKeyHex(key)}` : "not signed";
  print(printable(`${output}: ${name} ${version}, ${formatBytes(bytes.length)}, ${signer}`));
  return EXIT.ok;
}

/** Reads the file that a flag names, or else that entry of the package that is being packed again. */
function readExtra(given: string | undefined, app: string, entry: string): Uint8Array | undefined {
  if (given !== undefined) return readFileLimited(given, MAX_UNPACKED_BYTES);
  const bytes = readFileLimited(app, MAX_APP_BYTES);
  return formatOf(bytes) === "package" ? readPackage(bytes, app).get(entry) : undefined;
}
