import { type Command, Option } from "commander";
import { createProject, TEMPLATES, type Template } from "../../project/create.ts";
import { listed, printable } from "../../support/text.ts";
import { EXIT, type ExitCode, withExamples } from "../command.ts";
import { note, print } from "../terminal.ts";

interface Flags {
  readonly template: Template;
}

export function configure(command: Command): void {
  command
    .argument("<name>", "the folder to make; the app is named after it")
    .addOption(
      new Option("--template <language>", "c needs clang; rust needs cargo; wat needs nothing")
        .choices(TEMPLATES)
        .default("c"),
    );
  withExamples(command, "akira new counter", "akira new counter --template assemblyscript");
}

export function run(folder: string, { template }: Flags): ExitCode {
  const files = createProject(folder, template);
  print(printable(`Made ${folder}, with ${listed(files)}`));
  const steps = [
    `cd ${/^[\w./-]+$/.test(folder) ? folder : `"${folder}"`}`,
    ...(files.includes("package.json") ? ["npm install"] : []),
    "akira test",
    "akira run .",
  ];
  note(`\nNext:\n${steps.map((step) => `  ${step}`).join("\n")}`);
  return EXIT.ok;
}
