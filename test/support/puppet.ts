/** Launches the guest of `puppet-guest.ts` for a test. */
import { parseApp } from "../../index.ts";
import { launched } from "./guest.ts";
import { PUPPET_MEMORY_BYTES, puppetOn, puppetSource } from "./puppet-guest.ts";

export { PUPPET_MEMORY_BYTES, puppetOn };

const compiled = {};

/** The app, for `launch` or `launchTogether`. `fields` go into its manifest, which is a sidecar. */
export async function puppetApp(
  capabilities,
  fields = {},
  { memoryBytes = PUPPET_MEMORY_BYTES, ...options } = {},
) {
  compiled[memoryBytes] ??= parseApp(Buffer.from(puppetSource(memoryBytes)), "puppet.wat");
  const manifest = { name: "puppet", version: "1.0.0", capabilities, ...fields };
  const sidecar = Buffer.from(JSON.stringify(manifest));
  return parseApp((await compiled[memoryBytes]).wasm, `${manifest.name}.wasm`, {
    ...options,
    sidecar,
  });
}

/** A puppet on a device of its own. `options.fields` go into its manifest. */
export async function puppet(capabilities = [], { fields, memoryBytes, ...options } = {}) {
  const app = await puppetApp(capabilities, fields, { firmware: options.firmware, memoryBytes });
  return puppetOn(await launched(app, options), app.manifest.name);
}
