import { launch, parseApp } from "../../index.ts";
import { importOf } from "./imports.ts";
import { onTestFinished } from "./overlap.ts";

/**
 * A module's text. It imports each host function that `body` calls by name, has a page of memory
 * unless `body` declares one, and carries a manifest in the shipped dialect.
 */
export function wat(body, manifest = {}) {
  const called = new Set([...body.matchAll(/call \$([\w.]+)/g)].map(([, name]) => name));
  const imports = [...called].filter((name) => !body.includes(`(func $${name}`)).map(importOf);
  const fields = { name: "guest", version: "1.0.0", capabilities: [], ...manifest };
  return `(module
    (@custom ".akira.manifest" ${JSON.stringify(JSON.stringify(fields))})
    ${imports.join("\n")}
    ${body}
    ${/\(memory /.test(body) ? "" : "(memory 1)"})`;
}

export function guest(body, manifest = {}, options = {}) {
  return parseApp(Buffer.from(wat(body, manifest)), `${manifest.name ?? "guest"}.wat`, options);
}

/** As `launch`, but the device is closed when the test ends. Apps may be promises. */
export async function launched(apps, options = {}) {
  const install = await Promise.all(options.install ?? []);
  const device = await launch(await Promise.all([apps].flat()), { ...options, install });
  onTestFinished(() => device.lifetime.end());
  return device;
}
