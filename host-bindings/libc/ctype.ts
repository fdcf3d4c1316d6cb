import type { HostFunction } from "../define.ts";
import { i32 } from "../params.ts";
import { libc } from "./family.ts";

export function toLower(code: number): number {
  return code >= 0x41 && code <= 0x5a ? code + 0x20 : code;
}

function characterClass(name: string, what: string, pattern: RegExp): HostFunction {
  return libc({
    name,
    doc: `1 for ${what}, and otherwise 0.`,
    params: { char: i32 },
    run: (_, { char }) =>
      Number(char >= 0 && char < 0x80 && pattern.test(String.fromCharCode(char))),
  });
}

export const CTYPE = [
  characterClass("isupper", "an ASCII capital", /[A-Z]/),
  characterClass("isalpha", "an ASCII letter", /[A-Za-z]/),
  characterClass("isalnum", "an ASCII letter or digit", /[A-Za-z\d]/),
  characterClass("isdigit", "a decimal digit", /\d/),
  characterClass("isxdigit", "a hexadecimal digit", /[A-Fa-f\d]/),
  characterClass("isspace", "ASCII white space", /\s/),
  characterClass("isgraph", "visible ASCII", /[!-~]/),
  characterClass("isprint", "visible ASCII or a space", /[ -~]/),
  libc({
    name: "tolower",
    doc: "The small form of an ASCII capital. Anything else is returned as it is.",
    params: { char: i32 },
    run: (_, { char }) => toLower(char),
  }),
  libc({
    name: "toupper",
    doc: "The capital of a small ASCII letter. Anything else is returned as it is.",
    params: { char: i32 },
    run: (_, { char }) => (char >= 0x61 && char <= 0x7a ? char - 0x20 : char),
  }),
];
