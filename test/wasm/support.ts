import wabt from "wabt";
import { ModuleBuilder } from "../../wasm/builder.ts";
import { CodeWriter } from "../../wasm/code-writer.ts";
import { decodeModule } from "../../wasm/decode.ts";
import { encodeModule } from "../../wasm/encode.ts";
import { openBody } from "../../wasm/instructions.ts";
import { OP } from "../../wasm/opcodes.ts";

const { parseWat } = await wabt();

export function assemble(text) {
  const module = parseWat("program.wat", text, { exceptions: true, tail_call: true });
  const { buffer } = module.toBinary({});
  module.destroy();
  return buffer;
}

const { block, loop, end, nop, tryTable, catchAll, delegate } = OP;
const UNCOUNTED = [block, loop, OP.else, end, nop, OP.try, tryTable, OP.catch, catchAll, delegate];

/** The plainest way to count: add one to the exported global `count` before each instruction. */
export function countedOneByOne(wasm) {
  const module = decodeModule(wasm);
  const builder = new ModuleBuilder(module);
  const count = builder.addGlobal("i64");
  builder.addExport("count", "global", count);
  for (const [position, { body }] of module.functions.entries()) {
    const { code } = openBody(body);
    const out = new CodeWriter().bytes(code.bytes.since(0));
    while (code.next()) {
      if (!UNCOUNTED.includes(code.op)) out.getGlobal(count).i64(1).op(OP.i64Add).setGlobal(count);
      out.bytes(code.bytes.since(code.start));
    }
    builder.replaceBody(position, out.finish());
  }
  return encodeModule(builder.build());
}
