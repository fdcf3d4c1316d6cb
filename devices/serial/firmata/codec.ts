/** Firmata's framing, which is MIDI's: only a message's first byte has its top bit set. */

export const COMMAND = {
  digital: 0x90,
  reportAnalog: 0xc0,
  reportDigital: 0xd0,
  analog: 0xe0,
  startSysex: 0xf0,
  pinMode: 0xf4,
  endSysex: 0xf7,
  version: 0xf9,
} as const;

export const SYSEX = {
  extendedReportAnalog: 0x64,
  analogMappingQuery: 0x69,
  analogMapping: 0x6a,
  capabilityQuery: 0x6b,
  capabilities: 0x6c,
  pinStateQuery: 0x6d,
  pinState: 0x6e,
  extendedAnalog: 0x6f,
  string: 0x71,
  i2cRequest: 0x76,
  i2cReply: 0x77,
  i2cConfig: 0x78,
  firmware: 0x79,
} as const;

export const MODE = { input: 0, output: 1, analog: 2, pwm: 3, i2c: 6, pullup: 11 } as const;

/** Ends a pin's list of modes, and marks a pin with no analog channel. */
export const NONE = 0x7f;

/** Four times the capability reply of a board with 128 pins of eight modes. */
const MAX_SYSEX_BYTES = 8192;

export interface Message {
  /** A command with its channel, or what follows the start of a sysex. */
  readonly type: number;
  readonly data: readonly number[];
}

export function sysex(type: number, ...data: number[]): number[] {
  return [COMMAND.startSysex, type, ...data, COMMAND.endSysex];
}

/** Encodes values seven bits at a time, the low ones first. */
export function toPairs(...values: number[]): number[] {
  return values.flatMap((value) => [value & 0x7f, (value >> 7) & 0x7f]);
}

export function fromPairs(data: readonly number[]): number[] {
  const pairAt = (at: number): number => (data[at] ?? 0) | ((data[at + 1] ?? 0) << 7);
  return Array.from({ length: data.length >> 1 }, (_, index) => pairAt(2 * index));
}

/** For each pin, the resolution in bits of each of its modes. */
export function parseCapabilities(data: readonly number[]): Map<number, number>[] {
  const pins: Map<number, number>[] = [];
  let modes = new Map<number, number>();
  for (let at = 0; at < data.length; at++) {
    if (data[at] === NONE) {
      pins.push(modes);
      modes = new Map();
    } else modes.set(data[at] ?? 0, data[++at] ?? 0);
  }
  return pins;
}

function hasTwoBytes(command: number): boolean {
  const kind = command & 0xf0;
  return kind === COMMAND.digital || kind === COMMAND.analog || command === COMMAND.version;
}

/** Finds what a board sends, however it is split. Noise and unfinished messages are dropped. */
export class Decoder {
  private command: number | undefined;
  private data: number[] = [];

  push(chunk: Uint8Array): Message[] {
    const messages: Message[] = [];
    for (const byte of chunk) {
      const { command, data } = this;
      if (byte >= 0x80) {
        if (byte === COMMAND.endSysex && command === COMMAND.startSysex && data.length > 0) {
          messages.push({ type: data[0] ?? 0, data: data.slice(1) });
        }
        this.command = byte === COMMAND.startSysex || hasTwoBytes(byte) ? byte : undefined;
        this.data = [];
      } else if (command === COMMAND.startSysex) {
        if (data.push(byte) > MAX_SYSEX_BYTES) this.command = undefined;
      } else if (command !== undefined && data.push(byte) === 2) {
        messages.push({ type: command, data });
        this.command = undefined;
      }
    }
    return messages;
  }
}
