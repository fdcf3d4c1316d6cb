import { scenarioSchema } from "../../scenario/format/shape.ts";
import { apiReference } from "./api-reference.ts";
import { fillModule } from "./fill-module.ts";
import { SDK_FILES } from "./sdk/index.ts";
import { RUST_FILES } from "./sdk/rust.ts";
import { witPackage } from "./sdk/wit.ts";
import { warningList } from "./warning-list.ts";

/** Files that derive from the code, by path. A test fails while one is out of date. */
export const GENERATED: Readonly<Record<string, () => string>> = {
  ...SDK_FILES,
  ...RUST_FILES,
  "sdk/wit/host.wit": witPackage,
  "devices/sim/console/display/fill-module.ts": fillModule,
  "docs/api.md": apiReference,
  "docs/warnings.md": warningList,
  "schemas/scenario.schema.json": () => `${JSON.stringify(scenarioSchema(), null, 2)}\n`,
};
