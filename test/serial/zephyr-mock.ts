/**
 * A Zephyr shell with its driver commands, which answers as release 4.3 does on `native_sim`. Where other
 * releases differ, it follows their source. It echoes, colours, breaks lines at column 80, drops what
 * overflows its buffers, and logs in the middle of things.
 */

import { Bme280 } from "../../devices/sim/buses/chips/bme280.ts";
import { chipContext } from "./chips.ts";

const PROMPT = "uart:~$ ";
const PAINTED = `\x1b[1;32m${PROMPT}\x1b[m`;
const LOG = `[00:00:01.250,000] \x1b[1;33m<wrn> app: ${PROMPT}error 1\x1b[0m\r\n`;
const RECEIVE_BUFFER = 64;

/** Each is a name, and then its labels. */
const DEVICES = [
  ...["gpio@50000000 gpio0", "gpio@50000300 gpio1", "gpiote@40006000 gpiote gpiote0", "gpio_keys"],
  ...[
    "i2c@40003000 i2c0",
    "adc@40007000 adc",
    "pwm@4001c000 pwm0",
    "pwmleds",
    "lsm6dsl@6b",
    "lps22hb@5c",
  ],
];
const READINGS = {
  "lsm6dsl@6b": {
    accel_xyz: "0.100000, -0.200000, 9.806650",
    gyro_xyz: "0.000000, 0.500000, 0.000000",
  },
  "lps22hb@5c": { press: "100.500000" },
};

const HAS_OLD_GPIO = /^3\.[0-5]\./;
const OLD_MODES = { in: "i", inu: "iu", ind: "id", out: "o0" };

const red = (text) => `\x1b[1;31m${text}\x1b[m`;
const hex = (word) => Number.parseInt(word, 16);

export function hexDump(bytes) {
  const cells = Array.from(
    { length: 16 },
    (_, at) => bytes[at]?.toString(16).padStart(2, "0") ?? "  ",
  );
  const text = Buffer.from(bytes)
    .toString("latin1")
    .replace(/[^ -~]/g, ".")
    .padEnd(16);
  return `00000000: ${cells.slice(0, 8).join(" ")}  ${cells.slice(8).join(" ")} |${text.slice(0, 8)} ${text.slice(8)}|`;
}

export class ZephyrMock {
  /** Every line that was run. */
  ran = [];
  /** `gpio conf` flags by `device pin`, with the last digit following `gpio set`. */
  pins = {};
  line = "";
  chip = new Bme280(chipContext({ temperature: 19.25, humidity: 55, pressure: 990 }));
  /** What the ADC's channel 0 reads. Each further one reads one more. */
  analog = 1000;
  /** The ADC's settings as typed, and the ones that the chip has accepted. */
  typed = { reference: "INTERNAL" };
  accepted = {};
  /** What the last command returned. */
  code = 0;

  /**
   * `noisy` logs during each echo and each reply, and sends a few bytes at a time. `printed` is bare text
   * from another thread, in each reply. `minimal` has no Ctrl-C and no `retval`.
   */
  constructor(
    send,
    { noisy = false, lateSensors = false, devices = DEVICES, version = "4.3.0", ...more } = {},
  ) {
    Object.assign(this, { noisy, lateSensors, devices, version, ...more });
    let sending = Promise.resolve();
    this.send = (text) => {
      for (const piece of noisy ? text.match(/.{1,7}/gs) : [text]) {
        sending = sending.then(() => new Promise(setImmediate)).then(() => send(piece));
      }
    };
  }

  receive(chunk) {
    for (const character of chunk.subarray(0, RECEIVE_BUFFER).toString("latin1")) {
      if (character === "\r" || (character === "\x03" && !this.minimal)) {
        this.enter(character === "\r" ? this.line : "");
      } else if (/[ -~]/.test(character) && this.line.length < 255) this.type(character);
    }
  }

  type(character) {
    this.line += character;
    const column = PROMPT.length + this.line.length;
    this.send(column % 80 === 0 ? `${character}\r\n` : character);
    if (this.noisy && this.line.length === 6) {
      this.send(`\x1b[${column}D\x1b[J${LOG}${PAINTED}${this.line}`);
    }
  }

  enter(line) {
    this.line = "";
    if (line.split('"').length % 2 === 0) return this.send(`\r\nnot terminated: "\r\n${PAINTED}`);
    if (line) this.ran.push(line);
    const { code } = this;
    this.code = 0;
    const [command, ...args] = line.split(" ");
    const lines = command
      ? (this[`$${command}`]?.(...args) ?? [red(`${command}: command not found`)])
      : [];
    if (command === "retval") lines.push(String(code));
    if (lines[0]?.startsWith("\x1b[1;31m")) this.code = -22;
    if (command && this.printed) lines.unshift(this.printed);
    const reply = lines.map((each) => `${each}\r\n`).join("");
    if (command === "sensor" && this.lateSensors) {
      this.send(`\r\n${PAINTED}`);
      setTimeout(() => this.send(`\x1b[8D\x1b[J${reply}${PAINTED}`), 5);
    } else if (this.noisy && reply && !reply.startsWith("\x1b")) {
      this.send(`\r\n${reply.slice(0, 1)}${LOG}${reply.slice(1)}${PAINTED}`);
    } else this.send(`\r\n${reply}${PAINTED}`);
  }

  $help() {
    const names = ["adc", "device", "gpio", "help", "i2c", "kernel", "pwm", "sensor"];
    if (!this.minimal) names.push("retval");
    return ["Available commands:", ...names.map((name) => `  ${name.padEnd(8)}: ${name} commands`)];
  }

  $retval = () => [];

  $kernel = () => [`Zephyr version ${this.version}`];

  $device = () => [
    "devices:",
    ...this.devices.flatMap((device) => {
      const [name, ...labels] = device.split(" ");
      return [
        `- ${name} (READY)`,
        ...(labels.length > 0 ? [`  DT node labels: ${labels.join(" ")}`] : []),
      ];
    }),
    "- i2c@40004000 (DISABLED)",
  ];

  /** Pin 30 of each controller is reserved, and there is no pin 31. */
  $gpio(verb, device, pin, value) {
    if (HAS_OLD_GPIO.test(this.version)) return this.oldGpio(verb, device, pin, value);
    if (!/^gpio(-port)?@/.test(device)) return [red(`unknown gpio controller: ${device}`)];
    if (verb === "info") {
      return this.minimal
        ? [red("gpio: unknown parameter: info")]
        : [" ngpios: 31", " Reserved pin mask: 0x40000000"];
    }
    if (pin === "30") return [red("Reserved pin")];
    const key = `${device} ${pin}`;
    if (verb === "get") return [this.pins[key] === "iu" ? "1" : "0"];
    this.pins[key] = verb === "conf" ? value : this.pins[key].replace(/\d$/, value);
    return [];
  }

  /** It says nothing of a mode or a device that it does not know. */
  oldGpio(verb, device, pin, value) {
    const key = `${device} ${pin}`;
    if (verb === "info") return ["gpio - GPIO commands", "Subcommands:"];
    if (!/^gpio@/.test(device) || (verb === "conf" && !OLD_MODES[value])) return [];
    if (verb === "get")
      return [`Reading ${device} pin ${pin}`, `Value ${Number(this.pins[key] === "iu")}`];
    this.pins[key] = verb === "conf" ? OLD_MODES[value] : this.pins[key]?.replace(/\d$/, value);
    return [`${verb === "conf" ? "Configuring" : "Writing to"} ${device} pin ${pin}`];
  }

  $i2c(verb, _device, address, register, ...rest) {
    if (hex(address) !== 0x76) {
      return [red(`Failed to ${verb} ${verb === "read" ? "from" : "to"} device: ${address}`)];
    }
    if (verb === "read") {
      return [hexDump(this.chip.read(hex(register), Math.min(hex(rest[0]), 16)))];
    }
    this.chip.write(hex(register), Uint8Array.from(rest, hex));
    return [];
  }

  /** Each setting applies all. The chip has no external reference, and refuses one in silence. */
  $adc(_device, verb, ...words) {
    if (verb === "read") {
      const { positive } = this.accepted;
      const firstInput = this.version.startsWith("4.4") ? 0 : 1;
      const input = positive === undefined ? Number(words[0]) : positive - firstInput;
      return words[0] === "3" ? [] : [`read: ${this.analog + input}`];
    }
    this.typed[verb === "channel" ? words[0] : verb] = words.at(-1);
    if (this.typed.reference.startsWith("EXTERNAL")) this.code = -95;
    else this.accepted = { ...this.typed };
    return [];
  }

  $pwm = (_unit, _device, channel) =>
    channel === "3" ? [red("failed to setup PWM (err -22)")] : [];

  $sensor(_verb, device, only) {
    if (!READINGS[device]) {
      throw new Error(`${device} is no sensor, and a board could have crashed`);
    }
    return Object.entries(READINGS[device])
      .filter(([name]) => (only ?? name) === name)
      .map(
        ([name, value]) =>
          `channel type=3(${name}) index=0 shift=6 num_samples=1 value=1234ns (${value})`,
      );
  }
}
