import { SECTION_NAMES } from "../../manifest/sections.ts";
import type { Rule } from "./rule.ts";

export const firmwareManifest: Rule = {
  id: "firmware-manifest",
  severity: "high",
  explanation:
    "The named firmware would drop the whole manifest and grant nothing, or refuse to install the app.",
  remedy: "Write it as the firmware reads it; `akira embed --dialect shipped` does.",
  breaksApp: true,
  check({ app, firmware, refusals = [] }) {
    if (!firmware?.version) return [];
    const dropped = app.warnings.filter(({ code }) => code === "manifest-dropped");
    const hits = [...refusals, ...dropped].map(({ message, remedy }) => ({ message, remedy }));
    if (app.dialect === "shipped" || app.source === "default") return hits;
    const drops = (reason: string) => ({
      message: `firmware ${firmware.name} would drop the manifest: ${reason}`,
    });
    if (app.source === "embedded") {
      return [...hits, drops(`it reads no section named ${SECTION_NAMES.documented}`)];
    }
    return app.syntax === "lines" ? [...hits, drops("it is not JSON")] : hits;
  },
};
