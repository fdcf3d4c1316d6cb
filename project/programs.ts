/** Finding LLVM's programs, and saying how to install them. */
import { readdirSync } from "node:fs";
import { delimiter, resolve } from "node:path";
import { isFile, isFolder } from "./paths.ts";

/** Homebrew keeps LLVM off the PATH, and Apple's own has no WebAssembly target. */
const HOMEBREW = ["/opt/homebrew/opt/llvm/bin", "/usr/local/opt/llvm/bin"];

const INSTALLERS: readonly [program: string, command: string][] = [
  ["apt-get", "sudo apt-get install"],
  ["dnf", "sudo dnf install"],
  ["pacman", "sudo pacman -S"],
  ["zypper", "sudo zypper install"],
  ["apk", "sudo apk add"],
];

/** The packages' names on each system. Default for `apt` and `dnf`: those of `linux`. */
export interface Packages {
  readonly linux: string;
  readonly apt?: string;
  readonly dnf?: string;
  readonly darwin?: string;
  /** The id for `winget`. */
  readonly win32?: string;
}

export function findProgram(name: string, folders: readonly string[]): string | undefined {
  const names = process.platform === "win32" ? [`${name}.exe`, name] : [name];
  return folders.flatMap((folder) => names.map((each) => resolve(folder, each))).find(isFile);
}

/** Returns the program of that name, then Debian's `NAME-19` and the like, newest first. */
export function findLlvmPrograms(name: string, folders: readonly string[]): string[] {
  const preferred = process.platform === "darwin" ? [...HOMEBREW, ...folders] : folders;
  const versioned = new RegExp(`^${name}-(\\d+)$`);
  const files = folders.filter(isFolder).flatMap((folder) => readdirSync(folder));
  const versions = new Set(files.flatMap((file) => versioned.exec(file)?.[1] ?? []).map(Number));
  const names = [...versions].sort((a, b) => b - a).map((version) => `${name}-${version}`);
  return [name, ...names].flatMap((each) => findProgram(each, preferred) ?? []);
}

/** Returns undefined on a system whose package manager is not known. */
export function installCommand(packages: Packages): string | undefined {
  const { linux, apt = linux, dnf = linux, darwin, win32 } = packages;
  if (process.platform === "darwin") return darwin && `brew install ${darwin}`;
  if (process.platform === "win32") return win32 && `winget install ${win32}`;
  const [program, command] =
    INSTALLERS.find(([each]) => findProgram(each, ["/usr/bin", "/sbin"])) ?? [];
  return command && `${command} ${{ "apt-get": apt, dnf }[program as string] ?? linux}`;
}

export function foldersIn(searchPath: string): string[] {
  return searchPath.split(delimiter).filter(Boolean);
}
