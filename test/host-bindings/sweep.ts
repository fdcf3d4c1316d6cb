/**
 * Calls every import with huge arguments of repeated bytes, through an offline guest that has every
 * capability. `node --expose-gc sweep.ts MIB` prints what it saw as JSON, for a test and for a benchmark.
 */
import { launch, parseApp } from "akira-host";
import { spell } from "../../capabilities/catalogue.ts";
import { DEFAULT_HARDWARE } from "../../devices/default-hardware.ts";
import { HOST_FUNCTIONS } from "../../host-bindings/table.ts";
import { puppetOn, puppetSource } from "../support/puppet-guest.ts";

const SIZE = Number(process.argv[2]) * 2 ** 20;
const PATTERNS = ["%", "A", "0", "\n", "\xff", " ", "\t", "%.999g"];

/** Two strings of `SIZE` bytes: one that calls read, and one that they may write to. */
const INPUT = 65_536;
const OUTPUT = INPUT + SIZE + 8;

/** Each is dealt in turn to a call's numbers, so that these are handles, lengths and far places. */
const NUMBERS = [[0], [1], [0, SIZE], [SIZE], [-(2 ** 31), 0], [0, -(2 ** 31)], [2 ** 31 - 1]];

/** A loop passes this many bytes in all, so an import that kept its arguments would show. */
const LOOP_BYTES = 24 * 2 ** 20;

/** Opens handle 0 of each kind, so that calls get as far as their work. */
const PRELUDE = [
  ["storage_open", "a", 3],
  ["fs_open", "b", 12],
  ["uart_open", 0, 115_200],
  ["net_open", 1],
  ["hid_init", 2, 7],
  ["ble_init"],
  ["mesh_init", 1, "node", 0, 0],
  ["mesh_start"],
];

function argumentsOf(host, numbers) {
  let [dealt, strings] = [0, 0];
  return Object.values(host.params).flatMap(({ kind, signature, lengthName }) => {
    if (kind === "number") return numbers[dealt++ % numbers.length];
    // A second string is the tail of the first, so that searches and comparisons go far.
    if (signature === "$") return INPUT + (strings++ === 0 ? 0 : SIZE / 2);
    const address = kind === "in" || kind === "string" ? INPUT : OUTPUT;
    return lengthName ? [address, SIZE] : address;
  });
}

const capabilities = [
  ...new Set(
    HOST_FUNCTIONS.flatMap((host) => [...host.needs, host.needsInstead?.capability ?? []].flat()),
  ),
].map((capability) => spell(capability, "shipped"));
const app = await parseApp(Buffer.from(puppetSource(OUTPUT + SIZE + 8)), "puppet.wat", {
  sidecar: Buffer.from(JSON.stringify({ name: "puppet", version: "1.0.0", capabilities })),
});
const hardware = { ...DEFAULT_HARDWARE, memory: { ...DEFAULT_HARDWARE.memory, storage: 4 * SIZE } };
const device = await launch(app, { hardware, offline: true, isolate: false, keepLogLines: 100 });
await device.send("uart", { loopback: true, replies: [{ when: "A", send: "ok" }] });
const puppet = puppetOn(device);

let filledWith;
let fresh = true;
let disturbed = false;
const denied = new Set();
device.on("app", () => {
  disturbed = true;
});
device.on("denied", ({ name }) => denied.add(name));

/** Restarts a guest that has trapped, ended or stayed in a wait, and lays out its arguments. */
async function prepare(bytes) {
  if (fresh || disturbed) {
    if (!fresh) await device.reboot();
    await device.advance(1);
    for (const call of PRELUDE) await puppet.call(...call);
    [fresh, disturbed, filledWith] = [false, false, undefined];
  }
  if (filledWith === bytes) return;
  for (const address of [INPUT, OUTPUT]) await puppet.write(address, bytes);
  filledWith = bytes;
}

/** Returns the wall-clock milliseconds that the calls took. */
async function perform(host, numbers, bytes, times = 1) {
  await prepare(bytes);
  await puppet.beginLoop(times, `${host.module}.${host.name}`, ...argumentsOf(host, numbers));
  const started = performance.now();
  await device.advance(times + 1);
  const millis = performance.now() - started;
  disturbed ||= await puppet.busy();
  return millis;
}

const filled = (pattern) => new Uint8Array(Buffer.alloc(SIZE + 1, pattern, "latin1").fill(0, SIZE));
const takes = (host, ...kinds) =>
  Object.values(host.params).some(({ kind }) => kinds.includes(kind));
const mayWrite = (host) => takes(host, "out", "address");
const takesPointer = (host) => mayWrite(host) || takes(host, "in", "string");
const variantsOf = (host) => (takes(host, "number") ? NUMBERS : [[]]);

let slowest = { millis: 0 };
for (const pattern of PATTERNS) {
  const bytes = filled(pattern);
  for (const host of HOST_FUNCTIONS) {
    if (pattern !== PATTERNS[0] && !takesPointer(host)) continue;
    for (const numbers of variantsOf(host)) {
      // The least of three leaves out a pause that was not the call's.
      let millis = Number.POSITIVE_INFINITY;
      for (let tries = 0; tries < 3 && millis > slowest.millis; tries++) {
        millis = Math.min(millis, await perform(host, numbers, bytes));
      }
      if (millis > slowest.millis) slowest = { name: host.name, pattern, millis };
    }
    if (mayWrite(host)) filledWith = undefined;
  }
}

function heldBytes() {
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

function liveBytes() {
  gc();
  return heldBytes();
}

let greediest = { bytes: 0 };
let live = liveBytes();
const letters = filled("A");
for (const host of HOST_FUNCTIONS) {
  await prepare(letters);
  await perform(host, NUMBERS[0], letters, Math.ceil(LOOP_BYTES / SIZE));
  if (mayWrite(host)) filledWith = undefined;
  if (heldBytes() - live < LOOP_BYTES / 2) continue;
  const before = live;
  live = liveBytes();
  if (live - before > greediest.bytes) greediest = { name: host.name, bytes: live - before };
}

const { calls, warnings } = await device.report();
await device.close();
const longestWarning = Math.max(...warnings.map(({ length }) => length));
console.log(
  JSON.stringify({
    called: Object.keys(calls),
    denied: [...denied],
    slowest,
    greediest,
    longestWarning,
  }),
);
