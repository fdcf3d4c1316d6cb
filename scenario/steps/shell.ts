import { text } from "../../support/shape.ts";
import { matches, pattern } from "../format/pattern.ts";
import { ExpectationFailed } from "../step-context.ts";
import { excerpt } from "../wording.ts";
import { step } from "./define.ts";

const NAMES_SUBCOMMAND = /^\s*(?!help\s)\S+\s+(?!-h\b|--help\b)\S/;

export const shell = step({
  name: "shell",
  doc: "Types a line at the device's shell. The answer must match reply, or without one be no error.",
  value: text,
  options: { reply: pattern },
  prepare:
    (line, { reply }) =>
    async (context) => {
      await context.wait(0);
      const { Shell } = await import("../../shell/shell.ts");
      const lines: string[] = [];
      let isRefused = false;
      await context
        .shared(Shell, () => new Shell(context.device))
        .run(line, (answered, tone) => {
          lines.push(answered);
          isRefused ||= tone === "error";
        });
      const answer = lines.join("\n");
      // As the firmware's does, the shell answers an unknown subcommand with help, and no error.
      isRefused ||= lines.includes("Subcommands:") && NAMES_SUBCOMMAND.test(line);
      if (reply ? matches(reply, answer) : !isRefused) return;
      throw new ExpectationFailed(
        reply ? `a reply with ${reply.shown}` : "the shell to carry it out",
        excerpt(answer),
        reply ? undefined : "If the refusal is right, give it as the step's reply.",
      );
    },
});
