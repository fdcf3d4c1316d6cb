import { Shell } from "../../index.ts";
import { scratch, startAkira } from "../support/cli.ts";
import { guest, launched } from "../support/guest.ts";

export const PROMPT = "uart:~$ ";

const SAY = "(drop (call $printf_native (i32.const 16)))";
const main = (text, code) =>
  `(data (i32.const 16) ${JSON.stringify(`${text}`)}) (func (export "main") ${code})`;

export const BODIES = {
  hello: main("hello there", SAY),
  ticks: main("tick", `(loop ${SAY} (drop (call $delay (i32.const 100000))) (br 0))`),
  spins: main("spinning", `${SAY} (loop (br 0))`),
  traps: main("", "unreachable"),
};

/** The binary of an app with one of those bodies, or any other. */
export async function moduleOf(body, name, fields = {}) {
  return (await guest(BODIES[body] ?? body, { name, ...fields })).wasm;
}

/** A folder of `NAME.wasm` files, from `{ NAME: body }` or `{ NAME: [body, fields] }`. */
export async function appsFolder(apps, files = {}) {
  const modules = Object.entries(apps).map(async ([name, spec]) => {
    const [body, fields] = [spec].flat();
    return [`${name}.wasm`, await moduleOf(body, name, fields)];
  });
  return scratch({ ...Object.fromEntries(await Promise.all(modules)), ...files });
}

/** A shell on a device in virtual time. `say` runs lines, and gives the last one's reply. */
export async function shellWith(apps = {}, { files, ...options } = {}) {
  const folder = await appsFolder(apps, files);
  const device = await launched([], options);
  const shell = new Shell(device, { apps: folder });
  const log = [];
  shell.onLog((line) => log.push(line));
  async function say(...lines) {
    let reply;
    for (const line of lines) reply = await shell.execute(line);
    return reply.join("\n");
  }
  return { device, shell, folder, log, say };
}

/** The real CLI, once it has said where it is. */
export async function serving(args, pattern, options) {
  const running = startAkira(["shell", ...args], options);
  return { ...running, address: (await running.printed(pattern))[1] };
}

/** Gathers what a stream gives. `until` gives all up to the next match, and moves past it. */
export function reader(stream) {
  let [text, wake] = ["", () => {}];
  stream.setEncoding("utf8").on("data", (chunk) => {
    text += chunk;
    wake();
  });
  return async function until(wanted) {
    while (!text.includes(wanted)) {
      await new Promise((resolve) => {
        wake = resolve;
      });
    }
    const seen = text.slice(0, text.indexOf(wanted) + wanted.length);
    text = text.slice(seen.length);
    return seen;
  };
}

export const padded = (kilobytes) =>
  `${BODIES.hello} (@custom "pad" "${"x".repeat(kilobytes * 1024)}")`;
