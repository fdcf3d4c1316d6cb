/** Pins and PWM as a Value Change Dump (IEEE 1364), which GTKWave and PulseView open. */

import type { Inputs } from "../../devices/board.ts";
import { pinNumbered } from "../../devices/sim/console/gpio.ts";
import type { Device } from "../../runtime/device.ts";
import type { EventOf } from "../../runtime/events.ts";

const MAX_VCD_CHANGES = 1_000_000;
/** The file counts in microseconds, so a faster wave has too few steps to show its duty. */
const MAX_DRAWN_HERTZ = 50_000;

interface Change {
  readonly micros: number;
  readonly signal: string;
  readonly value: number;
}

/** Records a device's pin and PWM changes. Returns a function that formats the file. */
export function captureVcd(device: Device): () => string {
  const { hardware } = device;
  const changes: Change[] = [];
  const settings: EventOf<"pwm">[] = [];
  const hasRoom = (): boolean => {
    if (changes.length < MAX_VCD_CHANGES) return true;
    device.warn(
      "capture-cut",
      `The VCD holds only the first ${MAX_VCD_CHANGES} changes`,
      "Shorten the run with --for.",
    );
    return false;
  };
  const notePin = (micros: number, pin: number, value: number): void => {
    const name = Object.keys(hardware.pins).find((each) => hardware.pins[each] === pin);
    if (hasRoom()) {
      changes.push({
        micros,
        value,
        signal: `gpio${pin}${name ? `_${name.replace(/\W/g, "_")}` : ""}`,
      });
    }
  };
  device.on("pin", ({ micros, pin, level }) => notePin(micros, pin, level));
  device.on("input", ({ micros, part, input }) => {
    const { pin, level } = input as Inputs["gpio"];
    if (part === "gpio" && level !== null) notePin(micros, pinNumbered(hardware, pin), +level);
  });
  device.on("pwm", (event) => {
    const { micros, channel, hertz, duty } = event;
    if (!hasRoom()) return;
    settings.push(event);
    changes.push(
      { micros, signal: `pwm${channel}_hertz`, value: hertz },
      { micros, signal: `pwm${channel}_duty`, value: duty },
    );
  });
  return () => {
    for (const edge of pwmEdges(settings, device.clock.micros)) {
      if (!hasRoom()) break;
      changes.push(edge);
    }
    return formatVcd(changes, device.clock.micros);
  };
}

/** Yields the edges of the square waves. A wave too fast to draw shows as high. */
function* pwmEdges(settings: readonly EventOf<"pwm">[], end: number): Generator<Change> {
  const nextChange = new Map<number, number>();
  const spans = settings.toReversed().map((setting) => {
    const until = nextChange.get(setting.channel) ?? end;
    nextChange.set(setting.channel, setting.micros);
    return { ...setting, until };
  });
  for (const { micros, until, channel, hertz, duty } of spans.reverse()) {
    const signal = `pwm${channel}`;
    yield { micros, signal, value: duty > 0 ? 1 : 0 };
    if (duty <= 0 || duty >= 100 || hertz <= 0 || hertz > MAX_DRAWN_HERTZ) continue;
    for (let edge = 1; ; edge++) {
      const periods = Math.floor(edge / 2) + (edge % 2) * (duty / 100);
      const at = micros + Math.round((periods * 1_000_000) / hertz);
      if (at >= until) break;
      yield { micros: at, signal, value: 1 - (edge % 2) };
    }
  }
}

function formatVcd(changes: readonly Change[], end: number): string {
  const names = [...new Set(changes.map(({ signal }) => signal))].sort((a, b) =>
    a.localeCompare(b, "en", { numeric: true }),
  );
  const codes = new Map(names.map((name, index) => [name, `s${index}`]));
  const isReal = (name: string): boolean => /^pwm\d+_/.test(name);
  const entry = (signal: string, value: number): string =>
    `${isReal(signal) ? `r${value} ` : value}${codes.get(signal)}`;
  const lines = [
    "$version akira $end",
    "$timescale 1us $end",
    "$scope module board $end",
    ...names.map(
      (name) => `$var ${isReal(name) ? "real 64" : "wire 1"} ${codes.get(name)} ${name} $end`,
    ),
    "$upscope $end",
    "$enddefinitions $end",
    "#0",
    "$dumpvars",
    ...names.map((name) => entry(name, 0)),
    "$end",
  ];
  let now = 0;
  for (const { micros, signal, value } of changes.toSorted((a, b) => a.micros - b.micros)) {
    if (micros > now) lines.push(`#${micros}`);
    now = micros;
    lines.push(entry(signal, value));
  }
  if (end > now) lines.push(`#${end}`);
  return `${lines.join("\n")}\n`;
}
