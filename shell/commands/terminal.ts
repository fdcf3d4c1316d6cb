import { type Call, type Command, Failure, listing } from "../command.ts";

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
  takes: [0, 0],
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

export const retval: Command = {
  help: "Print return value of most recent command",
  takes: [0, 0],
  run: ({ print, session }) => print(`${session.result}`),
};

function colours(help: string, isOn: boolean): Command {
  return {
    help,
    takes: [0, 0],
    run({ session }) {
      session.colours = isOn;
    },
  };
}

function echo({ session, print }: Call, state?: string): void {
  if (state === undefined) print(`Echo status: ${session.echo ? "on" : "off"}`);
  else if (state === "on" || state === "off") session.echo = state === "on";
  else throw new Failure(`echo: unknown parameter: ${state}`);
}

export const shell: Command = {
  help: "Terminal settings.",
  subcommands: {
    colors: {
      help: "Toggle colored syntax.",
      subcommands: {
        off: colours("Disable colored syntax.", false),
        on: colours("Enable colored syntax.", true),
      },
    },
    echo: {
      help: "Echo of what is typed [on|off]",
      stockHelp: "Toggle shell echo.",
      takes: [0, 1],
      run: echo,
    },
  },
};
