import { screenSize } from "../../devices/hardware.ts";
import { PRESS_MILLIS } from "../../runtime/device.ts";
import { fields, whole } from "../../support/shape.ts";
import { span } from "../format/values.ts";
import { step } from "./define.ts";

const coordinate = whole(0, 65_535);

export const touch = step({
  name: "touch",
  doc: "Taps the screen, for 100ms unless told, then lets 50ms pass.",
  value: fields({ x: coordinate, y: coordinate }, "x", "y"),
  options: { for: span },
  prepare(point, options, { hardware }) {
    const { width, height } = screenSize(hardware);
    const x = whole(0, width - 1)(point.x, "touch.x");
    const y = whole(0, height - 1)(point.y, "touch.y");
    return async (context) => {
      await context.device.send("touch", { x, y, pressed: true });
      await context.wait(options.for ?? PRESS_MILLIS.down * 1000);
      await context.device.send("touch", { pressed: false });
      await context.wait(PRESS_MILLIS.up * 1000);
    };
  },
});
