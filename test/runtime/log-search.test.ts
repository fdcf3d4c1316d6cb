import { expect, test } from "vitest";
import { guest, launched } from "../support/guest.ts";

/** After a second it logs "first", then 50 times "noise" in the same instant, then "first again". */
const burst = () =>
  guest(`(data (i32.const 16) "first\\00") (data (i32.const 32) "noise\\00")
    (data (i32.const 48) "first again\\00")
    (func (export "main") (local $n i32)
      (drop (call $delay (i32.const 1000000)))
      (drop (call $printf_native (i32.const 16)))
      (loop (drop (call $printf_native (i32.const 32)))
        (br_if 0 (i32.lt_u (local.tee $n (i32.add (local.get $n) (i32.const 1))) (i32.const 50))))
      (drop (call $printf_native (i32.const 48))))`);

test("waitForLog sees a line that is dropped in the instant it is logged", async () => {
  const device = await launched(burst(), { keepLogLines: 10 });
  expect(await device.waitForLog("first")).toBe("first");
  expect((await device.report()).warnings).toEqual([]);
});

test("waitForLog says so when lines were dropped before it could search them", async () => {
  const device = await launched(burst(), { keepLogLines: 10 });
  await device.advance("2s");
  await expect(device.waitForLog(/^first$/)).rejects.toThrow(
    /but 42 older lines could not be searched/,
  );
  expect(await device.waitForLog("first")).toBe("first again");
  expect((await device.report()).warnings).toEqual([
    expect.stringMatching(/may have missed an earlier match: 42 older lines/),
  ]);
});

test("warnings from outside the board end with one that says the rest are not shown", async () => {
  const device = await launched(burst());
  for (let count = 0; count < 1100; count++) device.warn("log-incomplete", `warning ${count}`);
  const { warnings } = await device.report();
  expect(warnings.slice(-2)).toEqual(["warning 999", expect.stringMatching(/rest are not shown/)]);
});
