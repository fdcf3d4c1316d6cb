import { DEFAULT_HARDWARE } from "../../devices/default-hardware.ts";
import { serving } from "../shell/support.ts";
import { program } from "../support/needs.ts";
import { onTestFinished } from "../support/overlap.ts";
import { openPty } from "./pty.ts";
import { ZephyrMock } from "./zephyr-mock.ts";

export const hasSocat = program("socat") !== undefined;

export const GPIO = { input: 1, output: 2, high: 8, pullUp: 16, activeLow: 64 };
export const EVERYTHING = ["gpio.read", "gpio.write", "adc", "pwm", "i2c", "sensor.read", "uart"];

export function hardwareWith(map) {
  return { ...DEFAULT_HARDWARE, serial: { ...DEFAULT_HARDWARE.serial, map } };
}

/** A port that is unplugged when the test ends. `onData` gets what is sent to it, and a way to answer. */
export async function port(onData = () => {}, path = undefined) {
  const pty = await openPty(path);
  onTestFinished(() => pty.unplug());
  const send = (data) => pty.socat.stdin.write(data);
  pty.socat.stdout.on("data", (chunk) => onData(chunk, send));
  return { ...pty, send };
}

export async function zephyrBoard(options, path) {
  const pty = await port((chunk) => mock.receive(chunk), path);
  const mock = new ZephyrMock(pty.send, options);
  return { ...pty, mock };
}

/** `akira shell` on a pty. `ask` runs a line on its own console, and gives what matches the pattern. */
export async function akiraOsBoard(args = []) {
  const shell = await serving(["--pty", ...args], /Serial port: (\S+)/);
  async function ask(line, pattern) {
    shell.output.stdout = "";
    shell.child.stdin.write(`${line}\n`);
    return (await shell.printed(pattern))[0];
  }
  return { ...shell, path: shell.address, ask };
}
