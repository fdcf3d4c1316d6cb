import { DeviceError, ERRNO } from "../../devices/errno.ts";
import { utf8Length } from "../../support/bytes.ts";
import { APP_STATES, type Context } from "../context.ts";
import { family } from "../define.ts";
import { writeCString } from "../memory.ts";
import { cString, looseBytesOut } from "../params.ts";

const info = family("app", { needs: ["app.info", "app.control"] });
const control = family("app", { needs: "app.control" });

const MAX_LISTED = 16;
/** A name is cut to this length, since an unknown one is kept in a warning. */
const MAX_KEPT_NAME = 255;
const BAD_BUFFER = { EINVAL: "the buffer is too small", EFAULT: "the buffer is outside memory" };
const NOT_ANOTHER = { EINVAL: "the name is empty, or the caller's own" };

function named(name: string): string {
  if (name === "") throw new DeviceError("EINVAL");
  return name;
}

function another({ app }: Context, name: string): string {
  return named(name === app.name ? "" : name);
}

export const LIFECYCLE = [
  info({
    name: "app_get_status",
    doc: `An app's state: ${APP_STATES.map((state, index) => `${index} ${state}`).join(", ")}. An unknown name is 0.`,
    params: { name: cString },
    roles: { name: "app" },
    errors: { EINVAL: "the name is empty" },
    run({ apps }, { name }) {
      const wanted = named(name);
      return APP_STATES.indexOf(apps.list().find((app) => app.name === wanted)?.state ?? "NEW");
    },
  }),
  info({
    name: "app_list",
    doc: `Writes a \`name:STATE\` line for each app that fits, up to ${MAX_LISTED}, then a NUL. Returns the count of apps.`,
    params: { buf: looseBytesOut("buf_len") },
    roles: { buf: "source" },
    errors: BAD_BUFFER,
    run({ apps }, { buf }) {
      if (!buf?.length) return buf ? -ERRNO.EINVAL : -ERRNO.EFAULT;
      const listed = apps.list().slice(0, MAX_LISTED);
      let text = "";
      for (const { name, state } of listed) {
        const longer = `${text}${name}:${state}\n`;
        if (utf8Length(longer) >= buf.length) break;
        text = longer;
      }
      writeCString(buf, text);
      return listed.length;
    },
  }),
  info({
    name: "app_get_self_name",
    doc: "Writes the caller's name and a NUL, and returns the length copied.",
    params: { buf: looseBytesOut("buf_len") },
    errors: BAD_BUFFER,
    run({ app }, { buf }) {
      if (!buf) return -ERRNO.EFAULT;
      return buf.length < 2 ? -ERRNO.EINVAL : writeCString(buf, app.name);
    },
  }),
  control({
    name: "app_start",
    doc: "Starts an installed app. One that is running stays so.",
    params: { name: cString },
    roles: { name: "app" },
    errors: {
      EINVAL: "the name is empty",
      ENOENT: "there is no such app",
      EBUSY: "the board runs all it can",
    },
    run: ({ apps }, { name }) => apps.start(named(name)),
  }),
  control({
    name: "app_stop",
    doc: "Stops another app, and releases all it held.",
    params: { name: cString },
    roles: { name: "app" },
    errors: { ...NOT_ANOTHER, ENOENT: "there is no such app" },
    run: (context, { name }) => context.apps.stop(another(context, name)),
  }),
  control({
    name: "app_switch",
    doc: "Starts another app in 200 ms, without checking its name. The last request wins, and the caller must return by itself.",
    needs: ["app.switch", "app.control"],
    params: { name: cString },
    roles: { name: "app" },
    errors: NOT_ANOTHER,
    run: (context, { name }) =>
      context.apps.switchTo(another(context, name).slice(0, MAX_KEPT_NAME)),
  }),
];
