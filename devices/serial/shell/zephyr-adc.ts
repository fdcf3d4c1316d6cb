/** Zephyr's `adc` command. */
import { printable } from "../../../support/text.ts";
import type { Warn } from "../../../support/warnings.ts";
import { DeviceError } from "../../errno.ts";
import type { AdcSetup } from "../../hardware.ts";
import { type AdcDriver, upTo } from "../driver.ts";
import { failureIn, type Word } from "./line.ts";
import type { ProbedShell } from "./probe.ts";

const CHANNELS = 8;
const BITS = 12;
const USUAL_FULL_SCALE_MILLIVOLTS = 3300;

/** Nordic's AIN0 is input 1 up to release 4.3, and input 0 from 4.4. A definition gives the former. */
function inputShift(firmware: string, warn: Warn): number {
  const [, major, minor, patch] = (/^Zephyr (\d+)\.(\d+)\.(\d+)/.exec(firmware) ?? []).map(Number);
  const release = Number(major) * 100 + Number(minor);
  if (release >= 404) return -1;
  // Patch level 99 is a snapshot between releases, as Nordic's own SDK is.
  if (Number.isNaN(release) || (release >= 402 && patch === 99)) {
    warn(
      "board-limit",
      `${firmware} may number the ADC's inputs as 4.3 or as 4.4 does, so a reading may be of the next input`,
      "Try a known voltage. If it is, set hardware.serial.map.adcSetup.firstInput to 0.",
    );
  }
  return 0;
}

export function zephyrAdc(
  { line, firmware }: ProbedShell,
  device: string,
  { fullScale, gain, reference, firstInput }: AdcSetup,
  warn: Warn,
): AdcDriver {
  let isReady = false;
  let chosen: number | undefined;

  function settingsFor(channel: number): Word[][] {
    const settings: Word[][] = [];
    // An nRF54L refuses every other setting until it has an input.
    if (firstInput !== undefined) {
      const first = Math.max(firstInput + inputShift(firmware, warn), 0);
      settings.push(["channel", "positive", first + channel]);
    }
    if (!isReady) settings.push(["resolution", BITS]);
    if (!isReady && gain) settings.push(["gain", gain]);
    if (!isReady && reference) settings.push(["reference", reference]);
    return [...settings, ["channel", "id", channel]];
  }

  async function choose(channel: number): Promise<void> {
    const settings = settingsFor(channel);
    chosen = undefined;
    try {
      for (const words of settings) await line.tell(["adc", device, ...words]);
      // The last command applies all settings. If the chip refuses, it prints nothing and keeps its old ones.
      const code = await line.lastCode();
      if (code) throw failureIn([`error ${code}`]);
    } catch (error) {
      if (!(error instanceof DeviceError)) throw error;
      const tried = settings.map((words) => words.join(" ")).join(", ");
      const cause = /subcommand/i.test(error.message) ? "it lacks one of these" : error.message;
      warn(
        "board-limit",
        printable(`The board's ${device} refuses to be set up (${tried}): ${cause}`),
        "Check that it has this channel, and that hardware.serial.map.adcSetup is for its chip.",
      );
      throw error;
    }
    [isReady, chosen] = [true, channel];
  }

  return {
    numbers: upTo(CHANNELS),
    reference: fullScale ?? USUAL_FULL_SCALE_MILLIVOLTS,
    isReferenceKnown: fullScale !== undefined,
    async read(channel) {
      if (chosen !== channel) await choose(channel);
      const raw = await line.expect(["adc", device, "read", channel], /^read: (-?\d+)/);
      return Number(raw) / (2 ** BITS - 1);
    },
  };
}
