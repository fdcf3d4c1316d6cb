import { existsSync } from "node:fs";
import { extname, resolve } from "node:path";
import { type Command, Option } from "commander";
import { audit } from "../../audit/audit.ts";
import { draftPolicy } from "../../audit/policy/draft.ts";
import { REPORTS, type ReportFormat } from "../../audit/reports/index.ts";
import { SEVERITIES } from "../../audit/severity.ts";
import type { AuditOptions, AuditReport } from "../../audit/types.ts";
import { sidecarPath } from "../../manifest/parse-app.ts";
import { readPublicKey } from "../../node/apps/signature.ts";
import { writeFileAtomic } from "../../node/files.ts";
import { AkiraError } from "../../support/errors.ts";
import { counted } from "../../support/text.ts";
import {
  EXIT,
  type ExitCode,
  firmwareOption,
  lenientOption,
  wholeNumber,
  withExamples,
} from "../command.ts";
import { checkOutputPath } from "../output-path.ts";
import { ProgressBar } from "../progress-bar.ts";
import { fail, note, paint } from "../terminal.ts";

interface Flags extends AuditOptions {
  readonly format?: ReportFormat;
  readonly output?: string;
  readonly runs?: number;
  readonly initPolicy?: boolean;
}

const POLICY_FILE = "policy.json";
const EXTENSIONS = { text: ".txt", json: ".json", sarif: ".sarif", html: ".html", markdown: ".md" };

export function configure(command: Command): void {
  command
    .usage("[options] <path...>")
    .argument("[path...]", "apps (.wasm, .wat, .akpkg), project folders, or folders of them")
    .addOption(
      new Option(
        "--format <format>",
        "how to write the report; by default as -o's name says, or text",
      ).choices(Object.keys(REPORTS)),
    )
    .option("-o, --output <file>", "write the report to a file")
    .addOption(
      new Option("--fail-on <severity>", "exit 1 on a finding this severe or worse").choices(
        SEVERITIES,
      ),
    )
    .option("--baseline <old>", "report what was gained since this app, or folder of apps")
    .option("--policy <file>", "what apps may hold and name, who must sign them, and waivers")
    .option(
      "--init-policy",
      `write the policy that these apps just pass, as -o's file or ${POLICY_FILE}`,
    )
    .option(
      "--key <key>",
      "require a signature by this key; may be repeated",
      (key, keys: string[] = []) => [...keys, key],
    )
    .option("--observe [scenario]", "also run the app, in virtual time and with no network")
    .option(
      "--explore",
      "also run it under the guided search, to see what only some inputs bring about",
    )
    .option(
      "--runs <count>",
      `how many runs --explore makes of each app (default: 500)`,
      wholeNumber(1),
    )
    .option("--fix", "rewrite each manifest to what the code needs")
    .option("--manifest <file>", "audit with this manifest instead of the app's own")
    .option("--board <name>", "judge the apps for this board, and build projects for it")
    .addOption(firmwareOption())
    .addOption(lenientOption());
  withExamples(
    command,
    "akira audit app.wasm",
    "akira audit app.wasm --baseline released.wasm --explore --fail-on medium",
    "akira audit app.wasm --firmware 1.5.8 --board akiraconsole_prod",
    "akira audit apps/ --policy policy.json --format html -o audit.html",
  );
}

export async function run(named: string[], flags: Flags): Promise<ExitCode> {
  const { output, format = formatNamedBy(output) } = flags;
  // In `--observe app.wasm`, the flag's optional value has swallowed a path.
  const swallowed = typeof flags.observe === "string" && !/\.ya?ml$/i.test(flags.observe);
  const paths = swallowed ? [String(flags.observe), ...named] : named;
  if (paths.length === 0) {
    throw new AkiraError("There is nothing to audit", "Name an app or a folder.");
  }
  const options = {
    ...flags,
    observe: swallowed || flags.observe,
    explore: flags.runs ?? flags.explore,
  };
  if (flags.initPolicy) return initPolicy(paths, options);
  if (output !== undefined) {
    checkOutputPath(output, output.endsWith(".sarif.json") ? ".json" : EXTENSIONS[format]);
  }

  const bar = new ProgressBar("Auditing");
  const report = await audit(paths, {
    ...options,
    onProgress: (done, total) => bar.show(done, total),
  }).finally(() => bar.clear());

  const printsText = format === "text" && output === undefined;
  if (!printsText || report.apps.length === 0) announce(report);
  if (output !== undefined) save(report, format, output);
  else if (!printsText || report.apps.length > 0) {
    process.stdout.write(REPORTS[format](report, paint));
  }

  if (report.apps.length === 0 || report.errors.some(({ incidental }) => !incidental)) {
    return EXIT.refused;
  }
  return report.passed ? EXIT.ok : EXIT.failed;
}

async function initPolicy(paths: readonly string[], flags: Flags): Promise<ExitCode> {
  const { output: file = POLICY_FILE, key = [] } = flags;
  if (existsSync(file))
    throw new AkiraError(`${file} exists already`, "Remove it, or name another with -o.");
  const report = await audit(paths, { ...flags, policy: undefined });
  announce(report);
  if (report.errors.length > 0) return EXIT.refused;
  writeFileAtomic(file, draftPolicy(report.apps, [key].flat().map(readPublicKey)));
  note(
    `Wrote ${file}, with rules for ${counted(report.apps.length, "app")}. Any other app may do nothing.`,
  );
  return EXIT.ok;
}

function formatNamedBy(output = ""): ReportFormat {
  const extension = extname(output.toLowerCase().replace(/\.sarif\.json$/, ".sarif"));
  const formats = Object.keys(EXTENSIONS) as ReportFormat[];
  return formats.find((format) => EXTENSIONS[format] === extension) ?? "text";
}

/** Prints what the user must see at the terminal although the report goes to a file. */
function announce({ apps, errors }: AuditReport): void {
  for (const { message, remedy } of errors) fail(message, remedy);
  for (const { file, before, after } of apps.flatMap(({ fixed }) => fixed ?? [])) {
    note(`Rewrote ${file}: [${before.join(", ")}] is now [${after.join(", ")}]`);
  }
}

/**
 * Writes the report, with care: `-o app.json` is a natural name for one, and is also the app's
 * sidecar.
 */
function save(report: AuditReport, format: ReportFormat, output: string): void {
  const inputs = [
    ...[...report.apps, ...report.errors].map(({ file }) => sidecarPath(file)),
    ...report.apps.map(({ manifestFile }) => manifestFile),
    ...(report.policy === undefined ? [] : [report.policy]),
  ];
  if (inputs.some((input) => resolve(input) === resolve(output))) {
    throw new AkiraError(
      `Refusing to write the report to ${output}, which is read as a manifest or a policy`,
      "Give -o another name.",
    );
  }
  writeFileAtomic(output, REPORTS[format](report));
}
