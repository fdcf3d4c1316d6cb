import type { Warn } from "../../../support/warnings.ts";
import { DeviceError } from "../../errno.ts";
import { checkTransfer, type I2cDriver } from "../driver.ts";
import { fromPairs, MODE, SYSEX, sysex, toPairs } from "./codec.ts";
import type { FirmataLink } from "./link.ts";

const [WRITE, READ_ONCE] = [0x00, 0x08];

/** Set by the buffers of Arduino's Wire library, and of a sysex message. */
const MOST = { read: 32, write: 27 } as const;
/** ConfigurableFirmata keeps the register in the same 32 bytes as the data, and would write past them. */
const MOST_UNLESS_STANDARD = 31;

/** `pins` are SDA and SCL. */
export function firmataI2c(
  link: FirmataLink,
  pins: readonly number[],
  firmware: string,
  warn: Warn,
): I2cDriver {
  const answering = new Set<number>();

  /** I2C is enabled only when needed, as it takes two pins. Any other use of those turns it off again. */
  async function enable(): Promise<void> {
    if (pins.every((pin) => link.modes.get(pin) === MODE.i2c)) return;
    for (const pin of pins) link.modes.set(pin, MODE.i2c);
    await link.tell(sysex(SYSEX.i2cConfig, 0, 0));
  }

  async function read(address: number, register: number[], length: number): Promise<Uint8Array> {
    await enable();
    const request = sysex(SYSEX.i2cRequest, address, READ_ONCE, ...toPairs(...register, length));
    const { data, before } = await link.ask(request, SYSEX.i2cReply);
    const bytes = fromPairs(data).slice(2);
    // With no chip there the reply looks normal, and holds stale bytes. Only a string message reveals
    // that.
    if (bytes.length !== length || before.some(({ type }) => type === SYSEX.string)) {
      answering.delete(address);
      throw new DeviceError("EIO");
    }
    answering.add(address);
    return Uint8Array.from(bytes);
  }

  return {
    numbers: pins.length > 0 ? [0] : [],
    async read(_bus, address, register, length) {
      checkTransfer(
        "read",
        length,
        /^StandardFirmata/.test(firmware) ? MOST.read : MOST_UNLESS_STANDARD,
        warn,
      );
      return read(address, [register], length);
    },
    async write(_bus, address, register, data) {
      checkTransfer("write", data.length, MOST.write, warn);
      // A write to an empty address reports no error, so the chip must have answered a read first.
      await (answering.has(address) ? enable() : read(address, [], 1));
      await link.tell(sysex(SYSEX.i2cRequest, address, WRITE, ...toPairs(register, ...data)));
    },
  };
}
