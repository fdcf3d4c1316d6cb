import { spell } from "../../capabilities/catalogue.ts";
import { CAPABILITY_NAMES, expand } from "../../capabilities/names.ts";
import { fields, whole } from "../../devices/sim/checks.ts";
import { HOST_FUNCTIONS } from "../../host-bindings/table.ts";
import { AkiraError } from "../../support/errors.ts";
import { nearest } from "../../support/nearest.ts";
import { pattern } from "../format/pattern.ts";
import { nothing, text } from "../format/values.ts";
import { type Stage, Unmet } from "../stage.ts";
import { step, WAITS } from "./define.ts";

const FUNCTION_NAMES = HOST_FUNCTIONS.map(({ name }) => name);

function requireKnown(name: string, what: string, known: readonly string[]): void {
  if (known.includes(name)) return;
  const meant = nearest(name, known);
  throw new AkiraError(
    `'${name}' is no ${what}`,
    meant ? `Did you mean '${meant}'?` : "The API reference lists them.",
  );
}

function callsOf({ device }: Stage, name: string): number {
  return device.link.report().calls[name] ?? 0;
}

export const EXPECT_CALLS = [
  step({
    name: "expect-denied",
    doc: "Waits for the gate to deny a call to this function, or for lack of this capability.",
    value: text,
    options: WAITS,
    hears: ["denied"],
    prepare(wanted, { within }) {
      requireKnown(wanted, "host function or capability", [...FUNCTION_NAMES, ...CAPABILITY_NAMES]);
      const capabilities = expand(wanted) ?? [];
      return (stage) =>
        stage.expectEvent("denied", {
          within,
          expected: `a denial of ${wanted}`,
          find: (denials) =>
            denials.findIndex(
              ({ name, capability }) => name === wanted || capabilities.includes(capability),
            ),
          show: ({ name, capability }) => `${name} (${spell(capability, "shipped")})`,
        });
    },
  }),
  step({
    name: "expect-no-denials",
    doc: "Fails if any call has been denied so far.",
    value: nothing,
    prepare: () => async (stage) => {
      await stage.wait(0);
      const denied = Object.keys(stage.device.link.report().denied);
      if (denied.length > 0) {
        throw new Unmet("no call to be denied", `denials of ${denied.join(", ")}`);
      }
    },
  }),
  step({
    name: "expect-no-warning",
    doc: "Fails if akira has so far given a warning that holds this text or matches this /pattern/.",
    value: pattern,
    prepare: (unwanted) => async (stage) => {
      await stage.wait(0);
      const { warnings } = stage.device.link.report();
      const found = warnings[unwanted.findIn(warnings)];
      if (found !== undefined) throw new Unmet(`no warning with ${unwanted.shown}`, found);
    },
  }),
  step({
    name: "expect-call",
    doc: "Waits for the next call to this host function.",
    value: text,
    options: WAITS,
    prepare(name, { within }) {
      requireKnown(name, "host function", FUNCTION_NAMES);
      return (stage) => {
        const before = callsOf(stage, name);
        const holds = (): boolean => callsOf(stage, name) > before;
        return stage.expect({
          after: { stride: 10_000 },
          within,
          holds,
          expected: `a call to ${name}`,
          seen: () => "none",
        });
      };
    },
  }),
  step({
    name: "expect-usage",
    doc: "Fails if an app now has more handles open, or more bytes allocated, than this.",
    value: fields({ handles: whole(0, 2 ** 31), memory: whole(0, 2 ** 31) }),
    options: { app: text },
    prepare(most, options, setting) {
      const name = setting.appNamed(options.app);
      return async (stage) => {
        await stage.wait(0);
        const app = (await stage.device.report()).apps.find((each) => each.app === name);
        const usage = [
          ["handles open", app?.handles, most.handles],
          ["bytes allocated", app?.memory.used, most.memory],
        ] as const;
        for (const [what, actual = 0, limit = actual] of usage) {
          if (actual > limit) throw new Unmet(`at most ${limit} ${what}`, `${actual}`);
        }
      };
    },
  }),
];
