import { DeviceError, type Errno } from "../../devices/errno.ts";
import type { Radio } from "../../devices/interfaces.ts";
import type { Eventual } from "../../support/eventually.ts";
import type { Context } from "../context.ts";
import { family } from "../define.ts";
import { sharedUse } from "../shared-use.ts";

export const rf = family("rf", { needs: "rf.transceive" });

export const NO_CHIP = "no chip has been chosen";

export const radioOf = sharedUse(
  (board) => board.rf,
  (radio) => radio.reset(),
);

/** Returns the radio, or throws if no chip has been chosen. */
export function chosenRadio(context: Context, otherwise: Errno = "ENOSYS"): Eventual<Radio> {
  const radio = radioOf(context);
  if (radio.chip) return radio;
  context.app.warn(
    "radio-not-chosen",
    "The radio answers with errors until a chip is chosen, as on a device",
    "Call rf_select, or choose one: `--radio lr1121` in a run, `radio: { chip: lr1121 }` in a scenario, `rf init 3` in the shell.",
  );
  throw new DeviceError(otherwise);
}
