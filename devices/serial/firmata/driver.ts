import { AkiraError } from "../../../support/errors.ts";
import { printable } from "../../../support/text.ts";
import type { Warn } from "../../../support/warnings.ts";
import type { Driver } from "../driver.ts";
import type { Port } from "../port.ts";
import { COMMAND, fromPairs, MODE, parseCapabilities, SYSEX, sysex } from "./codec.ts";
import { firmataI2c } from "./i2c.ts";
import { FirmataLink } from "./link.ts";
import { dutyCommand, firmataAdc, firmataPins, firmataPwm, pinsWith } from "./pins.ts";

/** A board that has just woken may have our earlier queries to answer first. */
const INTRODUCTION_MILLIS = 5000;

function firmwareOf(report: readonly number[] | undefined): string {
  if (!report) return "Firmata without a name";
  const [major = 0, minor = 0, ...letters] = report;
  const name = String.fromCharCode(...fromPairs(letters)).replace(/\.(ino|cpp)$/, "");
  return `${printable(name)} ${major}.${minor}`;
}

export async function firmataDriver(port: Port, warn: Warn): Promise<Driver> {
  const link = new FirmataLink(port);
  const query = async (request: number, reply: number): Promise<readonly number[]> =>
    (await link.ask(sysex(request), reply, INTRODUCTION_MILLIS)).data;
  // A sketch that has set no name ignores the first query, so the second shows when both are done.
  const queries = [...sysex(SYSEX.firmware), ...sysex(SYSEX.capabilityQuery)];
  const { data, before } = await link.ask(queries, SYSEX.capabilities, INTRODUCTION_MILLIS);
  const firmware = firmwareOf(before.find(({ type }) => type === SYSEX.firmware)?.data);
  const capabilities = parseCapabilities(data);
  const hasAnalog = pinsWith(capabilities, MODE.analog).length > 0;
  const channels = hasAnalog ? await query(SYSEX.analogMappingQuery, SYSEX.analogMapping) : [];
  const [protocolMajor = 0, protocolMinor = 0] = (await link.tell()).data;
  // Before 2.4 an input is reported only when it changes, so it cannot be polled.
  if (protocolMajor === 2 && protocolMinor < 4) {
    throw new AkiraError(
      `The board on ${port.path} runs ${firmware}, which is too old`,
      "Upload StandardFirmata 2.4 or later.",
      "device",
    );
  }
  link.isIntroduced = true;
  return {
    firmware,
    pins: firmataPins(link, capabilities, warn),
    pwm: firmataPwm(link, capabilities, warn),
    adc: firmataAdc(link, capabilities, channels),
    i2c: firmataI2c(link, pinsWith(capabilities, MODE.i2c), firmware, warn),
    ping: () => link.tell(),
    releaseOutputs: (pins, pwm) =>
      Uint8Array.from([
        ...pwm.flatMap((pin) => dutyCommand(pin, 0)),
        ...pins.flatMap((pin) => [COMMAND.pinMode, pin, MODE.input]),
      ]),
  };
}
