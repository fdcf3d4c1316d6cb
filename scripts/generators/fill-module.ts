import { readFileSync } from "node:fs";
import wabt from "wabt";
import { packagePath } from "../../node/package.ts";
import { toBase64 } from "../../support/bytes.ts";

const SOURCE = "devices/sim/console/display/fill.wat";
const { parseWat } = await wabt();

export function fillModule(): string {
  const { buffer } = parseWat(SOURCE, readFileSync(packagePath(SOURCE), "utf8")).toBinary({});
  return `/** \`fill.wat\`, assembled by \`npm run generate\`. */
export const FILL_MODULE =
  "${toBase64(buffer)}";
`;
}
