import { DeviceError } from "../../devices/errno.ts";
import { AkiraError } from "../../support/errors.ts";
import { flag } from "../../support/shape.ts";
import { changeOf, readChange } from "../format/change.ts";
import { ExpectationFailed } from "../step-context.ts";
import { step } from "./define.ts";

export const change = step({
  name: "change",
  doc: "Makes any change that the library or the shell can. With refused, the device must refuse it.",
  value: readChange,
  options: { refused: flag },
  prepare:
    (written, { refused }) =>
    async ({ device }) => {
      const applied = device.inputs.apply(changeOf(written, device.setup.firmware));
      if (!refused) return applied;
      try {
        await applied;
      } catch (error) {
        const isRefusal = error instanceof DeviceError || error instanceof AkiraError;
        if (isRefusal && device.lifetime.isOpen) return;
        throw error;
      }
      throw new ExpectationFailed("the device to refuse it", "that it was carried out");
    },
});
