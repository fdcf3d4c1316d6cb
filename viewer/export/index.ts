/** The library's export. It loads on first use, so that running an app does not pay for it. */
import type { Exported, ExportOptions } from "./export.ts";

export type { Exported, ExportOptions };

/** Makes one HTML page that plays these apps. With none, it plays whatever is dropped on it. */
export async function exportApp(
  apps: string | readonly string[] = [],
  options: ExportOptions = {},
): Promise<Exported> {
  return (await import("./export.ts")).exportPage([apps].flat(), options);
}
