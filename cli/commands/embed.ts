import { type Command, Option } from "commander";
import { type EmbedOptions, embedManifest } from "../../manifest/embed.ts";
import { SECTION_NAMES } from "../../manifest/sections.ts";
import { writeFileAtomic } from "../../node/files.ts";
import { resolveApp } from "../../project/resolve.ts";
import { printable } from "../../support/text.ts";
import { EXIT, type ExitCode, withExamples } from "../command.ts";
import { checkOutputPath } from "../output-path.ts";
import { note, warnAbout } from "../terminal.ts";

interface Flags extends EmbedOptions {
  readonly output: string;
}

export function configure(command: Command): void {
  command
    .argument("<app>", "a .wasm or .wat file, or a project folder")
    .argument("<manifest>", "a manifest in either dialect, as JSON or as 'key: value' lines")
    .requiredOption("-o, --output <file>", "the module to write; it may be the input")
    .addOption(
      new Option(
        "--dialect <dialect>",
        "translate to this one; devices read 'shipped' (default: the manifest's own)",
      ).choices(Object.keys(SECTION_NAMES)),
    );
  withExamples(
    command,
    "akira embed app.wasm manifest.json -o app.wasm",
    "akira embed app.wat app.json -o app.wasm --dialect shipped",
  );
}

export async function run(path: string, manifest: string, flags: Flags): Promise<ExitCode> {
  checkOutputPath(flags.output, ".wasm");
  const app = embedManifest(await resolveApp(path, { manifest }), flags);
  warnAbout(app.warnings);
  writeFileAtomic(flags.output, app.wasm);
  note(
    printable(`Wrote ${flags.output} with its manifest in section ${SECTION_NAMES[app.dialect]}`),
  );
  return EXIT.ok;
}
