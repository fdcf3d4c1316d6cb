/** The flags of every command that can build a project. */
import { InvalidArgumentError, Option } from "commander";
import { MODES } from "../project/types.ts";

export function modeOption(): Option {
  return new Option(
    "--mode <mode>",
    "how a project is built; in debug, a trap names its file and line (default: release)",
  ).choices(MODES);
}

export function configOption(): Option {
  return new Option("--config <key=value>", "set a project's config string (repeatable)").argParser(
    (text: string, earlier: Record<string, string> = {}) => {
      const [, key, value = ""] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
      if (key) return { ...earlier, [key]: value };
      throw new InvalidArgumentError("Write KEY=VALUE, such as ssid=lab.");
    },
  );
}
