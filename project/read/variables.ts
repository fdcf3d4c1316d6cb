import { isAbsolute, resolve } from "node:path";
import type { FileWarning } from "../../manifest/types.ts";
import { nearest } from "../../support/nearest.ts";
import { shownPath } from "../paths.ts";
import type { Place, Written } from "./place.ts";

export type Environment = Readonly<Record<string, string | undefined>>;

/** Lists are kept as words, so that a path with a space in it stays one argument. */
interface Assignment {
  readonly words: readonly string[];
  readonly place: Place;
}

const APPENDING = ["C_FLAGS", "LIBRARIES"];

/** A board's file states these variables, but they were fixed when the board was found. */
const BOARD_IDENTITY = ["PLATFORM", "SUBPLATFORM"];

const REFERENCE = /\$\(([^()]*)\)/g;
const RELATIVE = /^(-[IL])?(\.\.?[/\\].*)$/s;

/** Values may refer to each other, and so double at each step. */
const MAX_VALUE_LENGTH = 65_536;

/** The one table of `$(X)`, filled in reading order. */
export class Variables {
  readonly assigned = new Map<string, Assignment>();

  constructor(
    private readonly presets: ReadonlyMap<string, string>,
    private readonly environment: Environment,
    private readonly notes: FileWarning[],
  ) {}

  get(name: string): string | undefined {
    const inherited = Object.hasOwn(this.environment, name) ? this.environment[name] : undefined;
    return this.assigned.get(name)?.words.join(" ") ?? this.presets.get(name) ?? inherited;
  }

  /** Returns a variable as the arguments of a command. */
  words(name: string): readonly string[] {
    return this.assigned.get(name)?.words ?? splitWords(this.get(name) ?? "");
  }

  /** Returns a variable that names a file. Only the project's variables count, not the environment's. */
  path(name: string): Written | undefined {
    const { words, place } = this.assigned.get(name) ?? {};
    return words && place && { value: resolve(place.folder, words.join(" ")), place };
  }

  /** `key` is `X`, or `X ?=` to set a default, or `X +=` to append. */
  assign(key: string, written: Written): void {
    const { place } = written;
    const operator = /[?+]=$/.exec(key.trimEnd())?.[0];
    const name = key
      .trimEnd()
      .slice(0, operator ? -2 : undefined)
      .trim();
    if (BOARD_IDENTITY.includes(name)) return;
    const earlier = this.assigned.get(name);
    const isList = APPENDING.includes(name);
    const standing = operator === "?=" ? this.get(name) : undefined;
    if (standing !== undefined) {
      this.assigned.set(name, earlier ?? { words: isList ? this.words(name) : [standing], place });
      return;
    }
    const own = isList ? this.expandWords(written) : [anchor(this.expand(written), place)];
    const kept = isList || operator === "+=" ? (earlier?.words ?? []) : [];
    const isOverwritten = earlier && kept.length === 0 && earlier.words[0] !== own[0];
    if (isOverwritten && earlier.place.file !== place.file) {
      const message = `this overwrites the value that ${shownPath(earlier.place.file)} gave`;
      this.notes.push(
        place.note("variable-overridden", message, `Write "${name} ?=" to give only a default.`),
      );
    }
    const words = [...kept, ...own];
    assertBounded(words.join(" "), place);
    this.assigned.set(name, { words, place });
  }

  expand({ value, place }: Written): string {
    let length = value.length;
    return value.replace(REFERENCE, (_, name: string) => {
      const found = this.get(name) ?? this.unset(name, place);
      length += found.length;
      assertBounded({ length }, place);
      return found;
    });
  }

  /** Makes a path that is written in a project file absolute. */
  resolve(written: Written): string {
    return resolve(written.place.folder, this.expand(written).replaceAll("\\", "/"));
  }

  private expandWords({ value, place }: Written): string[] {
    return splitWords(value).flatMap((word) => {
      const expanded = this.expand({ value: word, place });
      const standsForMany = /^\$\([^()]*\)$/.test(word) && !isAbsolute(expanded);
      return standsForMany ? splitWords(expanded) : [anchor(expanded, place)];
    });
  }

  private unset(name: string, place: Place): never {
    const match = nearest(name, [...this.assigned.keys(), ...this.presets.keys()]);
    throw place.error(
      `the variable ${name} is not set`,
      match ? `Did you mean $(${match})?` : 'Assign it in "build", or set it in the environment.',
    );
  }
}

/** Splits at spaces, as a shell would, but a backslash is part of a path and escapes nothing. */
export function splitWords(text: string): string[] {
  const words = text.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
}

function anchor(value: string, place: Place): string {
  const [, flag = "", path] = RELATIVE.exec(value) ?? [];
  return path === undefined ? value : flag + resolve(place.folder, path);
}

function assertBounded({ length }: { length: number }, place: Place): void {
  if (length <= MAX_VALUE_LENGTH) return;
  throw place.error(`it expands to over ${MAX_VALUE_LENGTH} characters`, "Shorten it.");
}
