/** How soon a hostile input is refused, and with how much memory. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { HOSTILE_INPUTS } from "./hostile-inputs.ts";
import { AKIRA, compare, rowFor, type Suite } from "./measure.ts";

export const suite: Suite = (folder) =>
  HOSTILE_INPUTS.map(({ file, command, content }) => {
    writeFileSync(join(folder, file), content());
    const result = compare([AKIRA, ...command, join(folder, file)], { runs: 3, exits: 2 });
    return { ...rowFor(`Refusing \`${file}\``, result), target: "1 s, 512 MB" };
  });
