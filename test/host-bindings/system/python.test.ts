import { expect, test } from "vitest";
import { recorded } from "../../support/parts.ts";
import { puppet } from "../../support/puppet.ts";

const WASI = "wasi_snapshot_preview1";

test("fd_write logs whole lines, and the last when the app ends", async () => {
  const app = await puppet();
  async function write(fd, ...pieces) {
    const vectors = [];
    for (const piece of pieces) vectors.push(await app.put(piece), Buffer.byteLength(piece));
    const table = new Uint8Array(Uint32Array.from(vectors).buffer);
    expect(await app.call(`${WASI}.fd_write`, fd, table, pieces.length, 4096)).toBe(0);
    return (await app.read(4096, 4)).readUInt32LE();
  }
  expect(await write(1, "hel", "lo\r\nwor")).toBe(10);
  await write(2, "oops\n");
  expect(await write(3, "dropped\n")).toBe(8);
  // The firmware neither flushes nor closes.
  expect([await app.call(`${WASI}.fd_sync`, 1), await app.call(`${WASI}.fd_close`, 1)]).toEqual([
    0, 0,
  ]);
  await write(1, "ld\nbye");
  expect(app.device.logs).toEqual(["hello", "oops", "world"]);
  await app.device.apps.stop("puppet");
  expect(app.device.logs.at(-1)).toBe("bye");
});

test("the other WASI calls succeed with zeros, and longjmp returns with a warning", async () => {
  const app = await puppet();
  const warnings = recorded(app.device, "warning");
  await app.write(4096, Buffer.alloc(13, 0xee));
  expect(await app.call(`${WASI}.fd_seek`, 0, 2 ** 40, 0, 4096)).toBe(0);
  expect(await app.call(`${WASI}.fd_read`, 0, 1024, 1, 4104)).toBe(0);
  expect((await app.read(4096, 13)).toString("hex")).toBe(`${"00".repeat(12)}ee`);
  expect(await app.call("setjmp", 4096)).toBe(0);
  await app.call("longjmp", 4096, 1);
  expect(warnings).toMatchObject([{ message: expect.stringContaining("without jumping") }]);
});
