import { LEVELS, type Level, type LogEntry, type Module } from "./device-log.ts";

/** Which log lines one terminal shows. */
export class LogFilter {
  halted = false;
  private readonly levels = new Map<Module, Level>();

  levelOf(module: Module): Level {
    return this.levels.get(module) ?? "inf";
  }

  set(module: Module, level: Level): void {
    this.levels.set(module, level);
  }

  shows({ level, module }: LogEntry): boolean {
    return !this.halted && LEVELS.indexOf(level) <= LEVELS.indexOf(this.levelOf(module));
  }
}
