import { DEFECTS, type Defect } from "../../capabilities/defects.ts";
import type { Firmware } from "../../capabilities/firmware.ts";
import type { Warning } from "../../support/warnings.ts";
import type { StackFrame } from "../events.ts";

export interface Sighting {
  /** What the app has done, where the defect's own words do not say. */
  readonly detail?: string;
  readonly frame?: StackFrame;
}

/** Undefined if the profile neither has the defect nor warns of it. The message follows an app's name. */
export function defectWarning(
  { name, defects, warnsOf }: Firmware,
  defect: Defect,
  { detail, frame }: Sighting = {},
): Warning | undefined {
  const { code, effect, remedy } = DEFECTS[defect];
  const place = frame?.source ? `at ${frame.source}` : frame && `in ${frame.name}`;
  const notes = [detail, place].filter((note) => note !== undefined);
  const what = notes.length > 0 ? `${effect} (${notes.join(", ")})` : effect;
  if (defects.includes(defect)) {
    return {
      code: "firmware-defect",
      message: `met a defect of firmware ${name}: ${what}`,
      remedy,
    };
  }
  if (!warnsOf?.defects.includes(defect)) return undefined;
  return { code, message: `would go wrong on firmware ${warnsOf.release}: ${what}`, remedy };
}
