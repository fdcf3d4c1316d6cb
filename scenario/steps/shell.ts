import { scoped } from "../../support/scoped.ts";
import { matches, pattern } from "../format/pattern.ts";
import { text } from "../format/values.ts";
import { type Stage, Unmet } from "../stage.ts";
import { excerpt } from "../wording.ts";
import { step } from "./define.ts";

const shellOf = scoped(
  async ({ device }: Stage) => new (await import("../../shell/shell.ts")).Shell(device),
);

export const shell = step({
  name: "shell",
  doc: "Types a line at the device's shell. With reply, the answer must hold that text or match that /pattern/.",
  value: text,
  options: { reply: pattern },
  prepare:
    (line, { reply }) =>
    async (stage) => {
      await stage.wait(0);
      const answer = (await (await shellOf(stage)).execute(line)).join("\n");
      if (reply ? matches(reply, answer) : !answer.includes("command not found")) return;
      throw new Unmet(
        reply ? `a reply with ${reply.shown}` : "a command that the shell has",
        excerpt(answer),
      );
    },
});
