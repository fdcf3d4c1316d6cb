/**
 * An ATmega328P in avr8js, with its UART on standard input and output. It runs the image that it is given.
 * D8 is wired to D2, A0 to 2.5 V, and D9 through a filter to A1. On I2C are a BME280 and an LSM6DS3.
 */

import { readFileSync, writeSync } from "node:fs";
import { setImmediate as breathe, setTimeout as sleep } from "node:timers/promises";
import * as avr from "avr8js";
import { Bme280 } from "../../devices/sim/buses/chips/bme280.ts";
import { Lsm6ds3 } from "../../devices/sim/buses/chips/lsm6ds3.ts";
import { chipContext } from "./chips.ts";

const HERTZ = 16e6;
const SLICE_CYCLES = 4000;
const BOOT_SLICE_CYCLES = 400;
const OVERFLOW_CYCLES = 64 * 256;
/** With no traffic for this long the chip is paused, to leave the core to others. */
const QUIET_CYCLES = HERTZ / 50;
const WORLD = { temperature: 23.5, humidity: 40, pressure: 1002, accel_z: 9.81, gyro_x: -30 };

const flash = new Uint8Array(32 * 1024);
for (const record of readFileSync(process.argv[2], "utf8").match(/^:[\dA-F]{6}00\w+/gm)) {
  const bytes = Buffer.from(record.slice(1), "hex");
  flash.set(bytes.subarray(4, -1), bytes.readUInt16BE(1));
}
const cpu = new avr.CPU(new Uint16Array(flash.buffer), 2048);
const [B, C, D] = [avr.portBConfig, avr.portCConfig, avr.portDConfig].map(
  (config) => new avr.AVRIOPort(cpu, config),
);
for (const config of [avr.timer0Config, avr.timer1Config, avr.timer2Config]) {
  new avr.AVRTimer(cpu, config);
}

const adc = new avr.AVRADC(cpu, avr.adcConfig);
adc.channelValues[0] = 2.5;

const pins = [
  [D, 8],
  [B, 6],
  [C, 6],
].flatMap(([port, count]) => Array.from({ length: count }, (_, bit) => [port, bit]));
const stateOf = (pin) => avr.PinState[pins[pin][0].pinState(pins[pin][1])];
const edges = { rose: 0, fell: 0, isHigh: false, blinks: 0, led: "" };
function follow() {
  D.setPin(2, stateOf(8) === "High");
  B.setPin(4, stateOf(12) === "InputPullUp");
  if (stateOf(13) !== edges.led && stateOf(13) === "High") edges.blinks++;
  edges.led = stateOf(13);
  if (edges.isHigh === (stateOf(9) === "High")) return;
  edges.isHigh = !edges.isHigh;
  if (edges.isHigh) {
    adc.channelValues[1] = (5 * (edges.fell - edges.rose)) / (cpu.cycles - edges.rose);
  }
  edges[edges.isHigh ? "rose" : "fell"] = cpu.cycles;
}
for (const port of [B, D]) port.addListener(follow);

const chips = { 118: new Bme280(chipContext(WORLD)), 106: new Lsm6ds3(chipContext(WORLD)) };
const twi = new avr.AVRTWI(cpu, avr.twiConfig, HERTZ);
let [chip, register, written] = [undefined, 0, []];
function endTransfer() {
  if (written.length > 0) register = written[0];
  if (written.length > 1) chip.write(register, Uint8Array.from(written.slice(1)));
  written = [];
}
twi.eventHandler = {
  start: () => twi.completeStart(endTransfer()),
  stop: () => twi.completeStop(endTransfer()),
  connectToSlave(address) {
    chip = chips[address];
    twi.completeConnect(chip !== undefined);
  },
  writeByte: (byte) => twi.completeWrite(written.push(byte) > 0),
  readByte: () => twi.completeRead(chip.read(register++ & 0xff, 1)[0]),
};

const uart = new avr.AVRUSART(cpu, avr.usart0Config, HERTZ);
let [waiting, sent, heard, lastTraffic, wake] = [[], [], "", 0, () => {}];
let hasSpoken = false;
function feed() {
  if (waiting.length === 0 || uart.rxBusy) return;
  uart.writeByte(waiting.shift());
  lastTraffic = cpu.cycles;
}

// avr8js forgets a received byte when UCSRB is written, as it is to transmit. A real chip does not.
const { UDR, UCSRB } = avr.usart0Config;
const [readData, writeControl] = [cpu.readHooks[UDR], cpu.writeHooks[UCSRB]];
let isUnread = false;
uart.onRxComplete = () => {
  isUnread = true;
  feed();
};
cpu.readHooks[UDR] = () => {
  isUnread = false;
  return readData();
};
cpu.writeHooks[UCSRB] = (...args) => {
  writeControl(...args);
  if (isUnread) cpu.setInterruptFlag(uart.RXC);
  return true;
};

uart.onByteTransmit = (byte) => {
  if (!hasSpoken) process.send("ready");
  hasSpoken = true;
  sent.push(byte);
  lastTraffic = cpu.cycles;
};
process.stdin.on("data", (chunk) => {
  waiting.push(...chunk);
  heard += chunk.toString("hex");
  wake();
});
process.on("disconnect", () => process.exit());

let isPaused = false;
/** Answers once the chip has done all that it was told. `heard` and `blinks` are since the last look. */
async function look() {
  const latest = cpu.cycles + 10 * QUIET_CYCLES;
  do await sleep(10);
  while (!isPaused && cpu.cycles < latest);
  process.send({ pins: pins.map((_, pin) => stateOf(pin)), blinks: edges.blinks, heard });
  [heard, edges.blinks] = ["", 0];
}
process.on("message", look);

function runFor(cycles) {
  for (const end = cpu.cycles + cycles; cpu.cycles < end; cpu.tick()) avr.avrInstruction(cpu);
}

function runSlice() {
  feed();
  runFor(SLICE_CYCLES);
  if (sent.length > 0) writeSync(1, Buffer.from(sent.splice(0)));
}

// The firmware blinks for 2 s before it speaks. It waits by counting timer 0's overflows, so skip to each.
while (!hasSpoken) {
  runFor(BOOT_SLICE_CYCLES);
  if (!hasSpoken) cpu.cycles += OVERFLOW_CYCLES - BOOT_SLICE_CYCLES;
}

for (;;) {
  runSlice();
  await breathe();
  isPaused = hasSpoken && waiting.length === 0 && cpu.cycles - lastTraffic > QUIET_CYCLES;
  if (isPaused) {
    await new Promise((resolve) => {
      wake = resolve;
    });
  }
  isPaused = false;
}
