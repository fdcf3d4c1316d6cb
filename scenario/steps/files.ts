import { payload } from "../../devices/sim/payload.ts";
import { mapOf, orNull, text } from "../../support/shape.ts";
import { matches, type Pattern, pattern } from "../format/pattern.ts";
import type { StepContext } from "../step-context.ts";
import { excerpt } from "../wording.ts";
import { step, WAITS } from "./define.ts";

const MAX_FILE_BYTES = 2 ** 22;

/** Writing a file emits no event, so the step polls this often. */
const LOOK_MICROS = 10_000;

async function contentOf(
  { device }: StepContext,
  app: string,
  path: string,
): Promise<string | null> {
  const bytes = await device.send("files", { action: "read", app, path });
  return bytes instanceof Uint8Array ? Buffer.from(bytes).toString() : null;
}

function agrees(wanted: Pattern | null, content: string | null): boolean {
  return wanted === null || content === null ? wanted === content : matches(wanted, content);
}

export const FILES = [
  step({
    name: "file",
    doc: "Puts files in an app's folder, by path. Null removes one.",
    value: mapOf(orNull(payload(0, MAX_FILE_BYTES))),
    options: { app: text },
    prepare(files, options, setting) {
      const app = setting.appNamed(options.app);
      return async ({ device }) => {
        for (const [path, data] of files) {
          await device.send(
            "files",
            data ? { action: "put", app, path, data } : { action: "remove", app, path },
          );
        }
      };
    },
  }),
  step({
    name: "setting",
    doc: "Sets settings, by key. Null deletes one.",
    value: mapOf(orNull(text)),
    prepare: (entries) => (context) =>
      Promise.all(entries.map(([key, value]) => context.device.send("settings", { key, value }))),
  }),
  step({
    name: "expect-file",
    doc: "Waits until each of an app's files holds this text or matches this pattern. Null expects no file.",
    value: mapOf(orNull(pattern)),
    options: { ...WAITS, app: text },
    prepare(files, { within, ...options }, setting) {
      const app = setting.appNamed(options.app);
      return async (context) => {
        const since = context.device.clock.micros;
        for (const [path, wanted] of files) {
          await context.expect({
            after: { stride: LOOK_MICROS },
            within,
            since,
            holds: async () => agrees(wanted, await contentOf(context, app, path)),
            expected: wanted ? `${path} to hold ${wanted.shown}` : `no file ${path}`,
            seen: async () => excerpt(await contentOf(context, app, path)) ?? "no such file",
          });
        }
      };
    },
  }),
];
