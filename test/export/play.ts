/** Plays a script of inputs on any platform, and returns all that happened. It runs in a page too. */
import { boot } from "../../runtime/boot.ts";
import { withCore } from "../../runtime/load/core.ts";
import { checksumOf } from "../../scenario/screen-checksum.ts";
import { fromBase64, toHex } from "../../support/bytes.ts";

const EVENTS = ["call", "log", "warning", "denied", "app", "frame", "gpio", "uart", "i2c", "hid"];

export async function play(platform, { app, steps, ...options }) {
  const apps = [await withCore({ ...app, wasm: fromBase64(app.wasm) })];
  const plan = { apps, trace: true, offline: true, ...options };
  const [device] = await boot(platform, [plan], { isolate: true });
  const trace = [];
  const note = (value) =>
    trace.push(
      JSON.stringify(value, (_, each) => (each instanceof Uint8Array ? toHex(each) : each)),
    );
  for (const type of EVENTS) device.on(type, note);
  const { name } = app.manifest;
  for (const { send, write, read, millis } of steps) {
    if (send) await device.send(...send);
    if (write) {
      // The call before may have ended the app, or still be waiting.
      await device.reboot();
      await device.advance(1);
      for (const [address, bytes] of write)
        await device.apps.writeMemory(name, address, fromBase64(bytes));
    }
    if (millis) await device.advance(millis);
    if (read && device.reportNow().outcome === "running")
      note(toHex(await device.apps.readMemory(name, ...read)));
  }
  note(checksumOf(await device.screen()));
  note(await device.report());
  await device.lifetime.end();
  return trace;
}
