import { refuse, text } from "../../support/shape.ts";
import { checksumOf } from "../screen-checksum.ts";
import { step, WAITS } from "./define.ts";

export const expectChecksum = step({
  name: "expect-screen-checksum",
  doc: "Waits for a frame with this checksum. Recordings use it where there can be no image beside them.",
  value: text,
  options: WAITS,
  prepare(expected, { within }) {
    if (!/^[\da-f]{16}$/.test(expected)) {
      refuse("expect-screen-checksum", expected, "16 hex digits");
    }
    return (context) => {
      const seen = async (): Promise<string> => checksumOf(await context.device.screen());
      const holds = async (): Promise<boolean> => (await seen()) === expected;
      return context.expect({
        after: ["frame"],
        within,
        holds,
        expected: `a screen with the checksum ${expected}`,
        seen,
      });
    };
  },
});
