import { extname } from "node:path";
import { AkiraError } from "../support/errors.ts";

const MEANINGFUL = [".wasm", ".wat", ".akpkg", ".json", ".pem"];

/** Refuses to put one kind of file under another kind's name, which is how a source gets lost. */
export function checkOutputPath(path: string, extension: string): void {
  const given = extname(path).toLowerCase();
  if (given === extension || !MEANINGFUL.includes(given)) return;
  throw new AkiraError(
    `Refusing to write a ${extension} file to ${path}`,
    `Give a name that ends in ${extension}.`,
  );
}
