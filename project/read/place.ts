import { dirname } from "node:path";
import type { Diagnostic, FileWarning } from "../../manifest/types.ts";
import { AkiraError } from "../../support/errors.ts";
import type { JsonDocument, JsonPath } from "../../support/json.ts";
import type { WarningCode } from "../../support/warnings.ts";
import { shownPath } from "../paths.ts";
import type { List } from "./settings.ts";

/** A key in a project file: what paths are relative to, and what messages point at. */
export class Place {
  constructor(
    readonly file: string,
    private readonly document: JsonDocument,
    private readonly path: JsonPath = [],
  ) {}

  get folder(): string {
    return dirname(this.file);
  }

  at(...steps: JsonPath): Place {
    return new Place(this.file, this.document, [...this.path, ...steps]);
  }

  /** Returns a diagnostic at this file, line and column. The message is used as it is. */
  locate(message: string, remedy?: string): Diagnostic {
    return { message, remedy, file: shownPath(this.file), ...this.document.positionOf(this.path) };
  }

  /** Returns a warning that starts with the key's name. */
  note(code: WarningCode, message: string, remedy?: string): FileWarning {
    return { code, ...this.locate(this.withKey(message), remedy) };
  }

  error(cause: string, remedy: string): AkiraError {
    const { file, line, column, message } = this.locate(this.withKey(cause));
    return new AkiraError(`${file}:${line}:${column}: ${message}`, remedy);
  }

  private withKey(message: string): string {
    const key = this.path.filter((step) => typeof step === "string").join(".");
    return key === "" ? message : `${key}: ${message}`;
  }
}

export interface Written<Value = string> {
  readonly value: Value;
  readonly place: Place;
}

/** Returns each item of a list, or the one string that stands for a list, with its place. */
export function itemsOf(list: List | undefined, place: Place): Written[] {
  if (typeof list === "string") return [{ value: list, place }];
  return (list ?? []).map((value, index) => ({ value, place: place.at(index) }));
}
