import type { CommandModule } from "../command.ts";

interface Entry {
  readonly summary: string;
  /** The command's exit code is a verdict, so it runs to the end even when nobody reads its output. */
  readonly judges?: boolean;
  /** Only the command that is asked for is loaded. */
  readonly load: () => Promise<CommandModule>;
}

/** In the order that `akira --help` lists them. */
export const COMMANDS: Record<string, Entry> = {
  new: { summary: "Start a project that builds and has a test", load: () => import("./new.ts") },
  build: { summary: "Build a project for a board", load: () => import("./build.ts") },
  run: { summary: "Run apps on a simulated or a real board", load: () => import("./run.ts") },
  test: { summary: "Run scenarios in virtual time", judges: true, load: () => import("./test.ts") },
  debug: {
    summary: "Stop an app or a scenario in LLDB",
    judges: true,
    load: () => import("./debug.ts"),
  },
  explore: {
    summary: "Search for inputs that crash or hang an app",
    judges: true,
    load: () => import("./explore.ts"),
  },
  shell: {
    summary: "Be a whole device: its shell, serial port and upload routes",
    load: () => import("./shell.ts"),
  },
  export: {
    summary: "Make one HTML file that plays an app in any browser",
    load: () => import("./export.ts"),
  },
  doctor: {
    summary: "Check this computer's tools, or the board on a port",
    judges: true,
    load: () => import("./doctor.ts"),
  },
  ports: { summary: "List serial ports, and the boards on them", load: () => import("./ports.ts") },
  monitor: { summary: "Be a terminal on a serial port", load: () => import("./monitor.ts") },
  deploy: { summary: "Install an app on a real device", load: () => import("./deploy.ts") },
  boards: { summary: "List the boards that --board can name", load: () => import("./boards.ts") },
  check: { summary: "Validate apps and manifests", judges: true, load: () => import("./check.ts") },
  audit: {
    summary: "Show what apps can do, and what they should not ask for",
    judges: true,
    load: () => import("./audit.ts"),
  },
  embed: {
    summary: "Add or replace a module's manifest section",
    load: () => import("./embed.ts"),
  },
  pack: { summary: "Make an .akpkg package, and sign it", load: () => import("./pack.ts") },
  verify: {
    summary: "Check a package and its signature",
    judges: true,
    load: () => import("./verify.ts"),
  },
};
