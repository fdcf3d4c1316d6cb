import { type Capability, spell } from "../capabilities/catalogue.ts";
import { isDocumentedName } from "../capabilities/names.ts";
import type { App } from "./types.ts";

/** Returns the app's `capabilities` line with one more in it, in the app's own dialect and syntax. */
export function lineAllowing(
  app: Pick<App, "manifest" | "dialect" | "syntax" | "source">,
  capability: Capability,
): string {
  // The default's `log` and `time` are not names that a shipped manifest has.
  const held = app.manifest.capabilities.filter(
    (name) => !(app.source === "default" && isDocumentedName(name)),
  );
  return capabilitiesLine([...new Set([...held, spell(capability, app.dialect)])], app.syntax);
}

export function capabilitiesLine(names: readonly string[], syntax: App["syntax"]): string {
  if (syntax === "lines") return `capabilities: ${names.join(",")}`.trimEnd();
  return `"capabilities": [${names.map((name) => JSON.stringify(name)).join(", ")}]`;
}
