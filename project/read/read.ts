/** Step 1 of a build: every project file, in merge order. */
import { homedir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import type { FileWarning } from "../../manifest/types.ts";
import { packagePath } from "../../node/package.ts";
import { AkiraError } from "../../support/errors.ts";
import { isFile, PROJECT_FILE, realPath, shownPath } from "../paths.ts";
import { type BoardId, findBoard } from "./board.ts";
import { type ProjectFile, readProjectFile } from "./file.ts";
import { Packages } from "./packages.ts";
import type { Place } from "./place.ts";
import { type Block, blocksOf } from "./platforms.ts";
import type { Tree } from "./settings.ts";
import { readMakeFragment } from "./text-files.ts";
import { type Environment, Variables } from "./variables.ts";

/** How a file was first reached. */
export type Role = "app" | "library" | "board";

export interface Layer extends Block {
  readonly role: Role;
}

export interface Reading {
  readonly folder: string;
  readonly board: BoardId;
  readonly packages: Packages;
  readonly variables: Variables;
  /** Each file's top level and then its blocks. Later ones override earlier ones. */
  readonly layers: Layer[];
  /** Later steps of the build add to `notes` and `consulted`. */
  readonly notes: FileWarning[];
  /** Files and folders whose change would change the result. */
  readonly consulted: Set<string>;
}

export interface ReadingOptions {
  /** The board's name, as `--board` takes it. */
  readonly board?: string;
  /** Where `$(X)` is looked up after the project. Default: the process's. */
  readonly environment?: Environment;
}

const MAX_INCLUDE_DEPTH = 200;

/** Without an `app`, only the board's files are read. */
export function readFiles(
  folder: string,
  app: ProjectFile | undefined,
  options: ReadingOptions,
  consulted = new Set<string>(),
): Reading {
  const packages = packagesOf(folder, app);
  const name = options.board ?? app?.settings.board ?? "sim";
  const from = options.board === undefined ? folder : process.cwd();
  const board = findBoard(name, { project: folder, from, packages });
  const notes: FileWarning[] = [];
  const variables = new Variables(
    presets(folder, board),
    options.environment ?? process.env,
    notes,
  );
  const reading: Reading = { folder, board, packages, variables, layers: [], notes, consulted };
  new Reader(reading).readAll(app);
  return reading;
}

export function packagesOf(folder: string, app: ProjectFile | undefined): Packages {
  const { bowerDirectory, packageDirectory = bowerDirectory } = app?.settings.config?.paths ?? {};
  return new Packages(folder, packageDirectory && resolve(folder, packageDirectory));
}

function presets(
  folder: string,
  { id, platform, subplatform, path }: BoardId,
): Map<string, string> {
  const values = {
    AKIRA: packagePath(),
    PROJECT: folder,
    NAME: basename(folder),
    USERHOME: homedir(),
    PLATFORM: platform,
    SUBPLATFORM: subplatform,
    FULLPLATFORM: id,
    SUBPLATFORMDIRECTORY: path,
    SUBPLATFORMMANIFEST: path && join(path, PROJECT_FILE),
  };
  return new Map(Object.entries(values).filter((entry): entry is [string, string] => !!entry[1]));
}

class Reader {
  private readonly met = new Set<string>();

  constructor(private readonly reading: Reading) {}

  readAll(app: ProjectFile | undefined): void {
    if (app) this.read(app, "app", 0);
    else this.readBoard();
    const { variables, consulted } = this.reading;
    const fragment = variables.path("MAKE_FRAGMENT");
    if (fragment === undefined) return;
    consulted.add(fragment.value);
    for (const [key, value] of readMakeFragment(fragment.value)) {
      variables.assign(key, { value, place: fragment.place });
    }
  }

  private read(file: ProjectFile, role: Role, depth: number): void {
    const { board, variables, layers, notes } = this.reading;
    this.met.add(realPath(file.place.file));
    notes.push(...file.notes);
    const blocks = blocksOf(file, board);
    for (const { settings, place } of blocks) {
      for (const [key, value] of Object.entries(settings.build ?? {})) {
        variables.assign(key, { value: String(value), place: place.at("build", key) });
      }
    }
    if (role === "app") this.readBoard();
    for (const { settings, place } of blocks) {
      for (const [index, include] of [settings.include ?? []].flat().entries()) {
        const at = place.at("include", index);
        if (depth === MAX_INCLUDE_DEPTH) {
          throw at.error(`includes nest over ${MAX_INCLUDE_DEPTH} deep`, "Flatten them.");
        }
        this.readOnce(this.locate(include, at), role === "app" ? "library" : role, depth + 1);
      }
    }
    layers.push(...blocks.map((block) => ({ ...block, role })));
  }

  private readOnce(file: string, role: Role, depth: number): void {
    if (this.met.has(realPath(file))) return;
    this.reading.consulted.add(file);
    this.read(readProjectFile(file), role, depth);
  }

  private readBoard(): void {
    const { board, layers } = this.reading;
    if (board.path === null) return;
    this.readOnce(join(board.path, PROJECT_FILE), "board", 1);
    if (layers.some(({ settings }) => settings.hardware !== undefined)) return;
    throw new AkiraError(
      `${shownPath(board.path)} is not a board: its ${PROJECT_FILE} has no "hardware"`,
      "Add it, or include a built-in board such as $(AKIRA)/boards/akiraconsole.",
    );
  }

  private locate(include: string | Tree, place: Place): string {
    if (typeof include !== "string") {
      throw place.error(
        `${JSON.stringify(include)} cannot be included, since a build never uses the network`,
        "Install it with npm and include the package's name, or check it out and give its path.",
      );
    }
    const { variables, packages, consulted } = this.reading;
    const written = { value: include, place };
    const path = variables.resolve(written);
    const inPackages = packages.candidates(
      variables.expand(written),
      dirname(realPath(place.file)),
    );
    const candidates = [path, ...inPackages].flatMap((each) => [each, join(each, PROJECT_FILE)]);
    const found = candidates.find(isFile);
    if (found !== undefined) return found;
    consulted.add(path);
    throw place.error(
      `'${include}' is not a file, a folder with an ${PROJECT_FILE} or an installed package`,
      "Check the path, which is relative to this file, or run npm install.",
    );
  }
}
