const REGISTER_LUX = 0x10;

/**
 * The badge's light sensor. A scenario sets it with `send: { light: { lux: 800 } }`.
 *
 * @type {import("akira-host").Provider}
 */
export default function provide() {
  let lux = 5;
  const light = {
    read(register, length) {
      if (register !== REGISTER_LUX)
        throw Object.assign(new Error("no such register"), { code: "EIO" });
      return Uint8Array.of(lux >> 8, lux & 0xff).subarray(0, length);
    },
    write() {},
    accept(input) {
      if (!Number.isInteger(input?.lux)) throw new Error("give { lux: a whole number }");
      lux = Math.max(0, Math.min(0xffff, input.lux));
    },
    state: () => ({ lux }),
  };
  return { i2c: { light } };
}
