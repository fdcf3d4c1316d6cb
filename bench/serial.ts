/** A guest's gated read against the same request written straight to the port, on emulated Firmata. */
import { once } from "node:events";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { SerialPort } from "serialport";
import { packagePath } from "../node/package.ts";
import { plugInUno } from "../test/serial/uno.ts";
import { median, type Row, type Suite } from "./measure.ts";

/** As built, since the sources lack the compiled validators. */
const { launch, parseApp }: typeof import("../index.ts") = await import(
  pathToFileURL(packagePath("dist/lib/index.js")).href
);

const TURNS = 7;
const READS = 200;
const FIRST_COMMAND = 0x80;
const END_SYSEX = 0xf7;

interface Read {
  readonly name: string;
  readonly params: string;
  readonly args: readonly number[];
  readonly request: readonly number[];
  readonly replyBytes: number;
}

const CASES: readonly Read[] = [
  { name: "gpio_read", params: "i32", args: [2], request: [0xd0, 1, 0xd0, 0], replyBytes: 3 },
  { name: "adc_read", params: "i32", args: [0], request: [0xc0, 1, 0xc0, 0], replyBytes: 3 },
  {
    name: "i2c_read_reg",
    params: "i32 i32 i32 i32 i32",
    args: [0, 0x6a, 0x28, 64, 6],
    request: [0xf0, 0x76, 0x6a, 0x08, 0x28, 0, 6, 0, 0xf7],
    replyBytes: 19,
  },
];

/** One read to set the pin up, a wait, and then those that are timed. */
function guestFor({ name, params, args }: Read): string {
  const call = `(call $read ${args.map((arg) => `(i32.const ${arg})`).join(" ")})`;
  const read = `(if (i32.lt_s ${call} (i32.const 0)) (then unreachable))`;
  return `(module
    (@custom ".akira.manifest" "{\\"name\\":\\"reader\\",\\"capabilities\\":[\\"gpio.read\\",\\"adc\\",\\"i2c\\"]}")
    (import "env" "${name}" (func $read (param ${params}) (result i32)))
    (import "env" "delay" (func $delay (param i32) (result i32)))
    (memory 1)
    (func (export "main") (local $done i32)
      ${read}
      (drop (call $delay (i32.const 2000)))
      (loop ${read}
        (br_if 0 (i32.lt_u (local.tee $done (i32.add (local.get $done) (i32.const 1))) (i32.const ${READS}))))))`;
}

async function gatedMillis(read: Read, port: string): Promise<number> {
  const app = await parseApp(Buffer.from(guestFor(read)), "reader.wat");
  const device = await launch(app, { port, baud: 57_600, protocol: "firmata" });
  await device.advance("1ms");
  const started = performance.now();
  await device.run();
  const millis = performance.now() - started;
  await device.close();
  if ((await device.report()).apps.some(({ trap }) => trap)) throw new Error(`${read.name} failed`);
  return millis / READS;
}

async function directMillis({ request, replyBytes }: Read, path: string): Promise<number> {
  const port = new SerialPort({ path, baudRate: 57_600 });
  await once(port, "open");
  let left = Number.POSITIVE_INFINITY;
  let wake = (): void => undefined;
  port.on("data", (chunk: Buffer) => {
    // The firmware adds a report of its own now and then, and the port may open in the middle of one.
    for (const byte of chunk) {
      if (byte >= FIRST_COMMAND && byte !== END_SYSEX) left = replyBytes;
      if (--left === 0) wake();
    }
  });
  const started = performance.now();
  for (let done = 0; done < READS; done++) {
    port.write(Buffer.from(request));
    await new Promise<void>((resolve) => {
      wake = resolve;
    });
  }
  const millis = performance.now() - started;
  await promisify(port.close.bind(port))();
  return millis / READS;
}

export const suite: Suite = async () => {
  const uno = await plugInUno();
  const rows: Row[] = [];
  try {
    for (const read of CASES) {
      const turns: { gated: number; direct: number }[] = [];
      while (turns.length < TURNS) {
        turns.push({
          gated: await gatedMillis(read, uno.path),
          direct: await directMillis(read, uno.path),
        });
      }
      const [gated, direct] = [
        median(turns.map((turn) => turn.gated)),
        median(turns.map((turn) => turn.direct)),
      ];
      rows.push({
        name: `\`${read.name}\` on an emulated Firmata board`,
        measured: `${(gated / direct).toFixed(2)}× the port directly (${gated.toFixed(2)} / ${direct.toFixed(2)} ms)`,
        target: "1.2×",
      });
    }
  } finally {
    await uno.unplug();
  }
  return rows;
};
