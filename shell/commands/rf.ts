import { RF_CHIPS } from "../../devices/sim/radios/tuning.ts";
import { type Call, type Command, Failure, hex, orFail } from "../command.ts";
import { decimal } from "../numbers.ts";
import { hexRows } from "./hexdump.ts";

const CHIPS = "0=None, 1=NRF24L01, 2=CC1101, 3=LR1121";
const LAST_CHIP = 3;
const POLL_MILLIS = 10;

async function init(call: Call, word: string): Promise<void> {
  const { device, print } = call;
  const number = decimal(call, word, `Give the chip by its number: ${CHIPS}.`);
  if (number < 0 || number > LAST_CHIP) throw new Failure(`Invalid chip type (0-${LAST_CHIP})`);
  print(`Initializing RF chip ${number}...`);
  await device.send("rf", { chip: RF_CHIPS[number - 1] ?? null });
  print("RF chip initialized successfully");
}

async function deinit({ device, print }: Call): Promise<void> {
  print("Deinitializing RF...");
  await device.send("rf", { chip: null });
  print("RF deinitialized");
}

async function freq(call: Call, word: string): Promise<void> {
  const { device, print } = call;
  const frequency = decimal(call, word) >>> 0;
  print(`Setting frequency to ${frequency} Hz...`);
  await orFail(device.os.tuneRadio({ frequency }), (code) => `Failed to set frequency: ${code}`);
  print("Frequency set successfully");
}

async function power(call: Call, word: string): Promise<void> {
  const { device, print } = call;
  const dBm = (decimal(call, word) << 24) >> 24;
  print(`Setting TX power to ${dBm} dBm...`);
  await orFail(device.os.tuneRadio({ power: dBm }), (code) => `Failed to set power: ${code}`);
  print("TX power set successfully");
}

async function send({ device, print, wait }: Call, text: string): Promise<void> {
  const data = new TextEncoder().encode(text);
  print(`Sending ${data.length} bytes...`);
  await wait((await orFail(device.os.sendPacket(data), (code) => `Send failed: ${code}`)) / 1000);
  print("Data sent successfully");
}

async function recv(call: Call, timeout = "5000"): Promise<void> {
  const { device, print, wait } = call;
  const millis = decimal(call, timeout) >>> 0;
  const take = () => orFail(device.os.receivePacket(), (code) => `Receive failed: ${code}`);
  print(`Receiving (timeout=${millis} ms)...`);
  let packet = await take();
  for (let waited = 0; !packet && waited < millis; packet = await take()) {
    // The steps grow as the wait goes on, so that an hour of virtual time is quick.
    const step = Math.min(Math.max(POLL_MILLIS, Math.floor(waited / 20)), millis - waited);
    await wait(step);
    waited += step;
  }
  if (!packet) return print("No data received (timeout)");
  print(`Received ${packet.length} bytes:`);
  const halved = (cells: string, at: number): string => `${cells.slice(0, at)} ${cells.slice(at)}`;
  for (const { offset, bytes, text } of hexRows(packet)) {
    print(`${hex(offset, 8)}: ${halved(bytes.toLowerCase(), 24)}|${halved(text.padEnd(16), 8)}|`);
  }
}

async function rssi({ device, print }: Call): Promise<void> {
  print(`RSSI: ${await orFail(device.os.rssi(), (code) => `Failed to read RSSI: ${code}`)} dBm`);
}

function status({ print }: Call): void {
  print("RF Status:", "  Framework: Enabled", "  LR1121: Available", "  CC1101: Available");
}

export const rf: Command = {
  help: "RF transceiver commands",
  subcommands: {
    init: {
      help: `Initialize RF chip (${CHIPS})`,
      takes: [1, 1],
      run: init,
    },
    deinit: { help: "Deinitialize RF", takes: [0, 0], run: deinit },
    freq: { help: "Set frequency (Hz)", takes: [1, 1], run: freq },
    power: { help: "Set TX power (dBm)", takes: [1, 1], run: power },
    send: { help: "Send data", takes: [1, 1], run: send },
    recv: { help: "Receive data", takes: [0, 1], run: recv },
    rssi: { help: "Read RSSI", takes: [0, 0], run: rssi },
    status: { help: "Show RF status", takes: [0, 0], run: status },
  },
};
