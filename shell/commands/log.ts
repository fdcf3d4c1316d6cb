import { type Call, type Command, Failure } from "../command.ts";
import { LEVELS, type Level, MODULES, type Module } from "../device-log.ts";

/**
 * Returns the log modules that a word names. The documents write `akira` for all those with that
 * prefix.
 */
export function modulesNamed(word: string): Module[] {
  const exact = MODULES.filter((module) => module === word);
  return exact.length > 0 ? exact : MODULES.filter((module) => module.startsWith(`${word}_`));
}

function levelNamed(word: string | undefined): Level | undefined {
  return LEVELS.find((level, number) => word === level || word === String(number));
}

function setLevel({ session, say }: Call, level: Level, words: readonly string[]): void {
  for (const word of words.length > 0 ? words : MODULES) {
    const modules = modulesNamed(word);
    if (modules.length === 0) say("error", `${word}: unknown source name.`);
    for (const module of modules) session.logs.set(module, level);
  }
}

/** Zephyr takes the level first. AkiraOS's documents put it last, as a number. */
function enable(call: Call, ...words: string[]): void {
  const [first, last] = [levelNamed(words[0]), levelNamed(words.at(-1))];
  if (first) setLevel(call, first, words.slice(1));
  else if (last) setLevel(call, last, words.slice(0, -1));
  else throw new Failure(`Invalid severity: ${words[0]}`);
}

function status({ session: { logs }, print, say }: Call): void {
  if (logs.halted) say("warning", "Logs are halted!");
  print(`${"module_name".padEnd(40)} | current | built-in `, "-".repeat(58));
  for (const module of MODULES) {
    print(`${module.padEnd(40)} | ${logs.levelOf(module).padEnd(7)} | dbg`);
  }
}

function halting(help: string, halted: boolean): Command {
  return {
    help,
    run({ session }) {
      session.logs.halted = halted;
    },
  };
}

export const log: Command = {
  help: "Commands for controlling logger",
  subcommands: {
    disable: {
      help: "Silence these modules, or all [module...]",
      run: (call, ...words) => setLevel(call, "none", words),
    },
    enable: {
      help: "Log up to a level <none|err|wrn|inf|dbg> [module...]",
      takes: [1],
      run: enable,
    },
    go: halting("Resume logging", false),
    halt: halting("Halt logging", true),
    list: { help: "Same as status", run: status },
    status: { help: "Logger status", run: status },
  },
};
