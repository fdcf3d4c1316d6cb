/** What can go wrong with a port, each with its remedy. */
import { AkiraError, messageOf } from "../../support/errors.ts";
import { listed, printable } from "../../support/text.ts";

const SEE_PORTS = "`akira ports` lists the ports that there are.";

function fault(message: string, remedy: string): AkiraError {
  return new AkiraError(message, remedy, "device");
}

/** Explains why a port did not open. node-serialport reports the system's text, and no code. */
export function cannotOpen(path: string, baud: number, error: unknown): AkiraError {
  const said = messageOf(error).replaceAll(path, "");
  if (/no such (file|device)|not found|not a valid port/i.test(said)) {
    return fault(
      `There is no serial port ${path}`,
      `Plug the board in, with a cable that carries data. ${SEE_PORTS}`,
    );
  }
  // Windows denies access to a port that is open elsewhere.
  if (/lock|busy|access denied/i.test(said)) {
    return fault(
      `The serial port ${path} is busy`,
      "Close the program that has it open, such as a serial monitor or another akira.",
    );
  }
  if (/permission|not permitted/i.test(said)) {
    return fault(
      `You are not allowed to open ${path}`,
      "Join the group that owns it, as with `sudo usermod -aG dialout $USER`, and log in again.",
    );
  }
  if (/ioctl|directory/i.test(said)) return fault(`${path} is not a serial port`, SEE_PORTS);
  if (/baud/i.test(said)) {
    return fault(`${path} cannot be set to ${baud} baud`, "Give a common rate, such as 115200.");
  }
  return fault(`Cannot open ${path}: ${messageOf(error)}`, SEE_PORTS);
}

export function unplugged(path: string): AkiraError {
  return fault(`The board on ${path} was unplugged`, "Plug it in, and try again.");
}

/** Tells silence from noise, and both from firmware that speaks something else. */
export function unrecognised(
  path: string,
  bauds: readonly number[],
  wanted: string,
  heard: string,
): AkiraError {
  const rates = `${listed(bauds.map(String), "or")} baud`;
  const flash = "For an Arduino, upload File > Examples > Firmata > StandardFirmata.";
  if (heard === "") {
    return fault(
      `The board on ${path} is silent at ${rates}`,
      `Check that this is its port and that it has power, and press its reset button. ${flash}`,
    );
  }
  const [text] = /[ -~]{12,60}|[ -~]{1,11}\r\n(?:[ -~]{1,11}\r\n){3}/.exec(heard) ?? [];
  if (text === undefined) {
    return fault(
      `The board on ${path} sends only noise at ${rates}, so the baud rate is probably wrong`,
      "Give its rate with --baud. StandardFirmata uses 57600; ConfigurableFirmata and the shells use 115200.",
    );
  }
  return fault(
    `The board on ${path} does not answer as ${wanted}. It says "${printable(text)}"`,
    `Look at it with \`akira monitor\`. ${flash}`,
  );
}
