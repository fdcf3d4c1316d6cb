import fc from "fast-check";
import { expect, test } from "vitest";
import { LATEST } from "../../capabilities/firmware.ts";
import { DEFAULT_HARDWARE } from "../../devices/default-hardware.ts";
import { parseAppSync } from "../../manifest/parse-app.ts";
import { V8_COMPILER } from "../../node/compiler.ts";
import { withCore } from "../../runtime/load/core.ts";
import { Program } from "../../runtime/load/program.ts";
import { AkiraError } from "../../support/errors.ts";
import { fuzz } from "../support/fuzz.ts";
import { component, noteTaker } from "./support.ts";

test("a damaged component loads, or is refused with a message", async () => {
  const whole = await component(noteTaker());
  const place = fc.noBias(fc.nat(whole.length - 1));
  const edits = fc.array(fc.tuple(place, fc.nat(255)), { minLength: 1, maxLength: 3 });
  const property = fc.asyncProperty(edits, async (changes) => {
    const wasm = Uint8Array.from(whole);
    for (const [at, byte] of changes) wasm[at] = byte;
    try {
      new Program(
        await withCore(parseAppSync(wasm, "app.wasm")),
        LATEST,
        V8_COMPILER,
        DEFAULT_HARDWARE,
      );
    } catch (error) {
      expect(error).toBeInstanceOf(AkiraError);
    }
  });
  await fc.assert(property, fuzz(1000));
});
