/** The longest that one host call holds the thread, over every import and many kinds of argument. */
import { packagePath } from "../node/package.ts";
import { type Row, runNode, type Suite } from "./measure.ts";

function slowestCall(mebibytes: number): Row {
  const sweep = packagePath("test/host-bindings/sweep.ts");
  const { slowest } = JSON.parse(
    runNode(["--expose-gc", "--import", "tsx", sweep, `${mebibytes}`]).stdout,
  );
  const { millis, name, pattern } = slowest;
  return {
    name: `The slowest host call, with arguments of ${mebibytes} MiB`,
    measured: `${millis.toFixed(1)} ms: \`${name}\` on \`${JSON.stringify(pattern)}\``,
    target: "25 ms",
  };
}

export const suite: Suite = {
  "slowest-call": () => slowestCall(1),
  // Two such arguments and the heap fill the largest memory that an app can have.
  "slowest-huge-call": () => slowestCall(30),
};
