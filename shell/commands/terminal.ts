import { type Command, Failure, listing } from "../command.ts";

export const help: Command = {
  help: "Prints the help message.",
  run: ({ print, commands }) =>
    print(
      "Press <Tab> to list or complete commands, and add -h to one for its help.",
      "",
      "Available commands:",
      ...listing(commands),
    ),
};

export const history: Command = {
  help: "Command history.",
  run: ({ print, session }) =>
    print(
      ...session.history
        .toReversed()
        .map((line, index) => `[${String(index).padStart(3)}] ${line}`),
    ),
};

export const clear: Command = {
  help: "Clear screen.",
  run: ({ session }) => session.clearScreen?.(),
};

function toggle(help: string, setting: "echo" | "colours"): Command {
  return {
    help,
    takes: [1, 1],
    run({ session }, state) {
      if (state !== "on" && state !== "off") throw new Failure(`unknown parameter: ${state}`);
      session[setting] = state === "on";
    },
  };
}

export const shell: Command = {
  help: "Terminal settings.",
  subcommands: {
    colors: toggle("Colored output <on|off>", "colours"),
    echo: toggle("Echo of what is typed <on|off>", "echo"),
  },
};
