import { expect, test } from "vitest";
import { FIREFOX, openFirefox } from "../support/firefox.ts";
import { guest, launched } from "../support/guest.ts";
import { eventually, slowPainter } from "../viewer/support.ts";
import { pageOf } from "./support.ts";

const TRAPS = [
  "unreachable",
  "(drop (i32.load (i32.const -1)))",
  "(drop (i32.rem_u (i32.const 1) (i32.const 0)))",
  "(drop (i32.div_s (i32.const 0x80000000) (i32.const -1)))",
  "(drop (i32.trunc_f32_s (f32.const nan)))",
  "(call_indirect (i32.const 0))",
  "(drop (call_indirect (result i32) (i32.const 1)))",
  "(call $fault)",
];

test.skipIf(!FIREFOX)(
  "an exported page plays in Firefox, and names each trap as Node does",
  async () => {
    const { url } = await pageOf({ "app.wat": slowPainter() });
    const tab = await openFirefox();
    const textOf = (selector) =>
      eventually(() => tab.evaluate(`document.querySelector("${selector}")?.textContent`));
    await tab.goto(url);
    await textOf(".clock").toMatch(/ [1-9]\d* fps/);
    await tab.evaluate(`dispatchEvent(new KeyboardEvent("keydown", { code: "KeyZ", key: "z" }))`);
    await textOf(".lines").toContain("buttons 64");

    for (const [index, fault] of TRAPS.entries()) {
      const body = `(table 2 funcref) (elem (i32.const 1) $fault) (func $fault ${fault}) (func (export "main") (call $fault))`;
      const app = await guest(body, { name: `trap${index}` });
      const device = await launched(app);
      await device.run();
      const { trap } = await device.report();
      await tab.evaluate(`{
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([Uint8Array.of(${app.wasm.join()})], "app.wasm"));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    }`);
      await textOf("main .notice strong").toContain(`trap${index} trapped`);
      expect(await tab.evaluate('document.querySelector("main .cause").textContent')).toBe(
        trap.cause,
      );
      await textOf("main .notice pre").toContain("fault");
    }
  },
);
