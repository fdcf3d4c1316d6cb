import { I2C_BUSES } from "../../devices/sim/buses/i2c.ts";
import { andThen } from "../../support/eventually.ts";
import { copyInto, within } from "../arguments.ts";
import { type Args, family } from "../define.ts";
import { bytesIn, bytesOut, i32 } from "../params.ts";

const i2c = family("i2c", { needs: "i2c" });

const TARGET = { bus_id: i32, dev_addr: i32, reg_addr: i32 };

const errors = {
  EINVAL: "an address over 0x7F, a register over 0xFF, or a length outside 1 to 256",
  ENODEV: "no such bus",
  EIO: "no chip answers at that address",
};

function checkTransfer(target: Args<typeof TARGET>, length: number): void {
  within(length, 1, 256);
  within(target.dev_addr, 0, 0x7f);
  within(target.reg_addr, 0, 0xff);
  within(target.bus_id, 0, I2C_BUSES - 1, "ENODEV");
}

export const I2C = [
  i2c({
    name: "i2c_write_reg",
    doc: "Writes to a chip on bus 0 or 1, starting at a register. Returns 0.",
    params: { ...TARGET, buf: bytesIn("len") },
    roles: { dev_addr: "i2c address" },
    errors,
    run({ board }, { buf, ...target }) {
      checkTransfer(target, buf.length);
      return board.i2c.write(target.bus_id, target.dev_addr, target.reg_addr, buf);
    },
  }),
  i2c({
    name: "i2c_read_reg",
    doc: "Reads from a chip on bus 0 or 1, starting at a register. Returns the length.",
    params: { ...TARGET, buf: bytesOut("len") },
    roles: { dev_addr: "i2c address", buf: "source" },
    errors,
    run({ board }, { buf, ...target }) {
      checkTransfer(target, buf.length);
      const { bus_id, dev_addr, reg_addr } = target;
      const read = board.i2c.read(bus_id, dev_addr, reg_addr, buf.length);
      return andThen(read, (bytes) => copyInto(buf, bytes));
    },
  }),
];
