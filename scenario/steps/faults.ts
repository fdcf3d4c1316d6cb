import { MAX_CHANGES_BEFORE_CUT } from "../../devices/power-supply.ts";
import { sensorNamed } from "../../devices/sensor-catalogue.ts";
import {
  assertFallible,
  type CallFault,
  MAX_CALLS_BEFORE_FAULT,
} from "../../host-bindings/failures.ts";
import { between, either, fields, flag, mapOf, text, whole } from "../../support/shape.ts";
import { counted } from "../../support/text.ts";
import { oneOrMore } from "../format/values.ts";
import type { StepContext } from "../step-context.ts";
import { step } from "./define.ts";

export const fault = step({
  name: "fault",
  doc: "Makes devices fail. False or 0 mends one; a sensor is mended by setting it. power-cut: N cuts the power right after the Nth change to files or settings from here on. call: { NAME: true } fails every call of a host function, and a number N only the Nth from here on.",
  value: fields({
    sensor: oneOrMore(text),
    "storage-full": flag,
    allocation: flag,
    call: mapOf(either(flag, whole(0, MAX_CALLS_BEFORE_FAULT))),
    "packet-loss": between(0, 1),
    "drop-packets": whole(0, 1_000_000),
    "power-cut": whole(0, MAX_CHANGES_BEFORE_CUT),
  }),
  prepare(faults) {
    const sensors = (faults.sensor ?? []).map(sensorNamed);
    const { "storage-full": full, allocation, "packet-loss": loss, "drop-packets": drop } = faults;
    const cutAfter = faults["power-cut"];
    const calls = faults.call ?? [];
    for (const [name] of calls) assertFallible(name);
    return async (context) => {
      const { device } = context;
      for (const [name, fails] of calls) await failCall(context, name, fails);
      for (const name of sensors) await device.setSensor(name, null);
      if (full !== undefined) await device.send("files", { action: "fault", full });
      if (allocation !== undefined) await device.failAllocations(allocation);
      if ((loss ?? drop) !== undefined) await device.send("air", { loss, drop });
      if (cutAfter !== undefined) await device.power.cutAfter(cutAfter);
    };
  },
});

/** Warns at the end if the call that was to fail never came, since the step has then tested nothing. */
async function failCall(context: StepContext, name: string, fails: CallFault): Promise<void> {
  const { device, run } = context;
  const allowedCalls = (): number => {
    const { calls, denied } = device.reportNow();
    return (calls[name] ?? 0) - (denied[name] ?? 0);
  };
  // The next fault for the same function takes this one's place.
  const latest = context.shared(`fault of ${name}`, () => ({ settle() {} }));
  latest.settle();
  const before = allowedCalls();
  let made: number | undefined;
  latest.settle = () => {
    made ??= allowedCalls() - before;
  };
  await device.failCall(name, fails);
  run.atEnd(() => {
    const calls = made ?? allowedCalls() - before;
    if (calls >= Number(fails)) return undefined;
    return () =>
      run.warn(
        "call-fault-missed",
        `${name} never failed: it had ${counted(calls, "call")} while the fault was set`,
        "Move the step up, let more time pass, or lower the count.",
      );
  });
}
