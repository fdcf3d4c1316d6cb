import type { CommandModule } from "../command.ts";

interface Entry {
  readonly summary: string;
  /** Only the command that is asked for is loaded. */
  readonly load: () => Promise<CommandModule>;
}

/** In the order that `akira --help` lists them. */
export const COMMANDS: Record<string, Entry> = {};
