/** A real guest that imports every host function, and makes whichever call a test posts to it. */
import { wasmTypeOf } from "../../host-bindings/define.ts";
import { HOST_FUNCTIONS } from "../../host-bindings/table.ts";
import { describeTrap } from "../../runtime/explain.ts";
import { hostFunctionNamed, importOf } from "./imports.ts";

/** The mailbox: an i32 that is 1 + the function's position while a call is asked for, then i64s. */
const ASKED = 16;
/** How many more times the call is made. */
const REPEATS = 20;
const RESULT = 24;
const ARGUMENTS = 32;
const FIRST_FREE = 1024;
export const PUPPET_MEMORY_BYTES = 4 * 65_536;

const LOOK_MICROS = 1000;

function caller(host) {
  const [params, result] = wasmTypeOf(host).slice(1).split(")");
  const args = [...params].map(
    (letter, index) =>
      `(${letter === "I" ? "i64" : "i32"}.load (i32.const ${ARGUMENTS + 8 * index}))`,
  );
  const call = `(call $${host.module}.${host.name} ${args.join(" ")})`;
  const widened = { i: `(i64.extend_i32_s ${call})`, I: call, "": `${call} (i64.const 0)` }[result];
  return `(func $do.${host.module}.${host.name} (result i64) ${widened})`;
}

export function puppetSource(memoryBytes) {
  const names = HOST_FUNCTIONS.map(({ module, name }) => `${module}.${name}`);
  return `(module
    ${names.map(importOf).join("\n")}
    (type $caller (func (result i64)))
    (memory ${Math.ceil(memoryBytes / 65_536)})
    (table funcref (elem ${names.map((name) => `$do.${name}`).join(" ")}))
    ${HOST_FUNCTIONS.map(caller).join("\n")}
    (func (export "main")
      (loop $serve
        (if (i32.load (i32.const ${ASKED}))
          (then
            (i64.store (i32.const ${RESULT})
              (call_indirect (type $caller) (i32.sub (i32.load (i32.const ${ASKED})) (i32.const 1))))
            (i32.store (i32.const ${REPEATS}) (i32.sub (i32.load (i32.const ${REPEATS})) (i32.const 1)))
            (br_if $serve (i32.ge_s (i32.load (i32.const ${REPEATS})) (i32.const 0)))
            (i32.store (i32.const ${ASKED}) (i32.const 0))))
        (drop (call $env.delay (i32.const ${LOOK_MICROS})))
        (br $serve))))`;
}

/** The address and the bytes that ask for a call. */
export function mailboxFor(host, args, times = 1) {
  const mailbox = Buffer.alloc(ARGUMENTS - ASKED + 8 * args.length);
  mailbox.writeInt32LE(HOST_FUNCTIONS.indexOf(host) + 1);
  mailbox.writeInt32LE(times - 1, REPEATS - ASKED);
  for (const [index, arg] of args.entries()) {
    mailbox.writeBigInt64LE(BigInt(arg), ARGUMENTS - ASKED + 8 * index);
  }
  return [ASKED, mailbox];
}

/** Works the puppet of that name on a device. */
export function puppetOn(device, name = "puppet") {
  let free = FIRST_FREE;
  const write = (address, bytes) => device.apps.writeMemory(name, address, bytes);
  const read = async (address, length) =>
    Buffer.from(await device.apps.readMemory(name, address, length));

  /** The address of that many bytes, which are reused only once memory is used up. */
  function buffer(length) {
    if (free + length > PUPPET_MEMORY_BYTES) free = FIRST_FREE;
    const address = free;
    free += Math.ceil(length / 8) * 8 + 8;
    return address;
  }

  async function put(value) {
    const bytes = typeof value === "string" ? Buffer.from(`${value}\0`) : value;
    const address = buffer(bytes.length);
    await write(address, Uint8Array.from(bytes));
    return address;
  }

  /** Asks for a call, which is made within 1 ms of app time. `finish` then gives its result. */
  const begin = (written, ...args) => beginLoop(1, written, ...args);

  async function beginLoop(times, written, ...args) {
    const values = [];
    for (const arg of args) values.push(typeof arg === "number" ? arg : await put(arg));
    await write(...mailboxFor(hostFunctionNamed(written), values, times));
  }

  /** Lets time pass until the call returns: in steps of 1 ms at first, then in longer ones. */
  async function finish() {
    for (let step = 0; step < 2000; step++) {
      const isRunning = (app) => app.name === name && app.state === "RUNNING";
      if (!(await device.apps.list()).some(isRunning)) {
        const { trap, outcome } = device.reportNow().apps.find(({ app }) => app === name);
        if (trap) throw new Error(describeTrap(name, trap));
        if (outcome !== "running") return undefined;
      }
      const mailbox = await read(ASKED, ARGUMENTS - ASKED);
      if (mailbox.readInt32LE() === 0) return Number(mailbox.readBigInt64LE(RESULT - ASKED));
      await device.advance(step < 1000 ? 1 : 100);
    }
    throw new Error("The call never returned");
  }

  return {
    device,
    buffer,
    put,
    write,
    read,
    begin,
    beginLoop,
    /** Whether the call that was asked for has yet to return. */
    busy: async () => (await read(ASKED, 4)).readInt32LE() !== 0,
    finish,
    /** Strings and byte arrays become pointers. A trap rejects, and an ended app gives undefined. */
    call: (written, ...args) => begin(written, ...args).then(finish),
    /** Up to the first NUL. */
    text: async (address, length = 1024) => (await read(address, length)).toString().split("\0")[0],
  };
}
