import { checkVersionGates } from "../../../manifest/rules/version-gates.ts";
import { SECTION_NAMES } from "../../../manifest/sections.ts";
import type { FitnessRule } from "../rule.ts";

export const firmwareManifest: FitnessRule = {
  id: "firmware-manifest",
  severity: "high",
  explanation:
    "The named firmware would drop the whole manifest and grant nothing, or refuse to install the app.",
  remedy: "Write it as the firmware reads it; `akira embed --dialect shipped` does.",
  check({ app, firmware, usage }) {
    if (!usage || !firmware.version) return [];
    const dropped = app.warnings.filter(({ code }) => code === "manifest-dropped");
    const gates = checkVersionGates(app.manifest, firmware).filter(
      ({ severity }) => severity === "fault",
    );
    const refusals = usage.refusals.length > 0 ? usage.refusals : gates;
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
