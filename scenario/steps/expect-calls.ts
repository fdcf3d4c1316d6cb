import { spell } from "../../capabilities/catalogue.ts";
import { CAPABILITY_NAMES, expand } from "../../capabilities/names.ts";
import { HOST_FUNCTIONS } from "../../host-bindings/table.ts";
import { AkiraError } from "../../support/errors.ts";
import { nearest } from "../../support/nearest.ts";
import { orNull, text } from "../../support/shape.ts";
import { nothing } from "../format/values.ts";
import { warningFilter } from "../format/warning-filter.ts";
import { ExpectationFailed, type StepContext } from "../step-context.ts";
import { step, WAITS } from "./define.ts";
import { expectInOrder } from "./expect-output.ts";

const FUNCTION_NAMES = HOST_FUNCTIONS.map(({ name }) => name);

function requireKnown(name: string, what: string, known: readonly string[]): void {
  if (known.includes(name)) return;
  const meant = nearest(name, known);
  throw new AkiraError(
    `'${name}' is no ${what}`,
    meant ? `Did you mean '${meant}'?` : "The API reference lists them.",
  );
}

function callsOf({ device }: StepContext, name: string): number {
  return device.reportNow().calls[name] ?? 0;
}

export const EXPECT_CALLS = [
  step({
    name: "expect-denied",
    doc: "Waits for the gate to deny a call to this function, or for lack of this capability.",
    value: text,
    options: WAITS,
    prepare(wanted, { within }) {
      requireKnown(wanted, "host function or capability", [...FUNCTION_NAMES, ...CAPABILITY_NAMES]);
      const capabilities = expand(wanted) ?? [];
      return expectInOrder({
        type: "denied",
        within,
        expected: `a denial of ${wanted}`,
        fits: (event) =>
          event.type === "denied" &&
          (event.name === wanted || capabilities.includes(event.capability)),
        show: ({ event }) =>
          event.type === "denied" ? `${event.name} (${spell(event.capability, "shipped")})` : "",
      });
    },
  }),
  step({
    name: "expect-no-denials",
    doc: "Fails if any call has been denied so far.",
    value: nothing,
    prepare: () => ({
      watch(context) {
        const denied = context.shared("denied names", () => {
          const names = new Set<string>();
          context.device.on("denied", ({ name }) => names.add(name));
          return names;
        });
        return async () => {
          await context.wait(0);
          if (denied.size === 0) return;
          throw new ExpectationFailed(
            "no call to be denied",
            `denials of ${[...denied].join(", ")}`,
          );
        };
      },
    }),
  }),
  step({
    name: "expect-no-warning",
    doc: "Fails if akira has so far given any warning, or one that has this code, holds this text or matches this /pattern/.",
    value: orNull(warningFilter),
    prepare: (unwanted) => async (context) => {
      await context.wait(0);
      const { setup, warnings } = context.device;
      const onLoading = [...setup.apps, ...setup.installed].flatMap((app) => app.warnings);
      const all = [...onLoading, ...warnings];
      const expected = unwanted ? `no warning with ${unwanted.shown}` : "no warning";
      const found = unwanted ? unwanted.firstIn(all) : all[0]?.message;
      if (found !== undefined) throw new ExpectationFailed(expected, found);
      if (!all.some(({ code }) => code === "too-many-warnings")) return;
      throw new ExpectationFailed(
        expected,
        "more warnings than a board keeps, so there is no telling",
        "Mend what the others warn of.",
      );
    },
  }),
  step({
    name: "expect-call",
    doc: "Waits for the next call to this host function.",
    value: text,
    options: WAITS,
    prepare(name, { within }) {
      requireKnown(name, "host function", FUNCTION_NAMES);
      return (context) => {
        const before = callsOf(context, name);
        const holds = (): boolean => callsOf(context, name) > before;
        return context.expect({
          after: { stride: 10_000 },
          within,
          holds,
          expected: `a call to ${name}`,
          seen: () => "none",
        });
      };
    },
  }),
];
