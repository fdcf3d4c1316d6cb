/** Finds out what is on a port, and how fast it speaks. */

import { decodeLatin1 } from "../../support/bytes.ts";
import type { Warn } from "../../support/warnings.ts";
import type { SerialSpec } from "../hardware.ts";
import type { Driver, Protocol } from "./driver.ts";
import { unrecognised } from "./faults.ts";
import { COMMAND, Decoder } from "./firmata/codec.ts";
import { firmataDriver } from "./firmata/driver.ts";
import type { Port } from "./port.ts";
import { akiraOsDriver } from "./shell/akiraos.ts";
import { probeShell } from "./shell/probe.ts";
import { promptIn } from "./shell/transcript.ts";
import { zephyrDriver } from "./shell/zephyr.ts";

/** Opening a port resets many boards, and StandardFirmata then blinks its version for 2 s. */
const PATIENCE_MILLIS = 10_000;
const PROBE_MILLIS = 250;
const USUAL_BAUDS = [115_200, 57_600];
const MAX_HEARD = 16 * 1024;

/**
 * Ctrl-C drops a half-typed line, which Enter alone would run. A minimal shell ignores Ctrl-C, but refuses
 * a line with an open quote. Firmata ignores all three bytes.
 */
const SHELL_PROBE = '"\x03\r';
/** The first byte ends any unfinished sysex. A shell ignores both. */
const FIRMATA_PROBE = Uint8Array.of(COMMAND.endSysex, COMMAND.version);

export interface Expected extends Pick<SerialSpec, "prompt" | "protocol" | "map"> {
  /** The port's own rate is the only one to try. */
  readonly isBaudKnown: boolean;
}

/** Returns a shell's prompt, or null for Firmata. The port is left at the rate that worked. */
export async function detect(port: Port, expected: Expected): Promise<string | null> {
  const { protocol, isBaudKnown } = expected;
  const bauds = [...new Set([port.baud, ...(isBaudKnown ? [] : USUAL_BAUDS)])];
  const [mayBeShell, mayBeFirmata] = [
    protocol !== "firmata",
    (protocol ?? "firmata") === "firmata",
  ];
  const probes = [...(mayBeShell ? [SHELL_PROBE] : []), ...(mayBeFirmata ? [FIRMATA_PROBE] : [])];
  const decoder = new Decoder();
  let heard = "";
  let found: string | null | undefined;
  port.onData = (chunk) => {
    heard = (heard + decodeLatin1(chunk)).slice(-MAX_HEARD);
    const isFirmata = decoder
      .push(chunk)
      .some(({ type, data: [major] }) => type === COMMAND.version && (major === 2 || major === 3));
    if (mayBeFirmata && isFirmata) found = null;
    else if (mayBeShell) found ??= promptIn(heard, expected.prompt) ?? found;
  };
  for (let turn = 0; turn < PATIENCE_MILLIS / PROBE_MILLIS; turn++) {
    await port.setBaud(bauds[Math.floor(turn / probes.length) % bauds.length] ?? port.baud);
    void port.write(probes[turn % probes.length] ?? "");
    if ((await port.within(PROBE_MILLIS, () => found)) !== undefined) return found ?? null;
  }
  const wanted = mayBeShell ? (mayBeFirmata ? "Firmata or a shell" : "a shell") : "Firmata";
  throw unrecognised(port.path, bauds, wanted, heard);
}

export async function driverFor(
  port: Port,
  expected: Expected,
  warn: Warn,
): Promise<{ protocol: Protocol; driver: Driver }> {
  const prompt = await detect(port, expected);
  if (prompt === null) return { protocol: "firmata", driver: await firmataDriver(port, warn) };
  const shell = await probeShell(port, prompt);
  const protocol = expected.protocol ?? (shell.isAkiraOs ? "akiraos" : "zephyr");
  if (protocol === "akiraos") return { protocol, driver: await akiraOsDriver(shell, warn) };
  return { protocol, driver: await zephyrDriver(shell, expected.map ?? {}, warn) };
}
