const REGISTER_LUX = 0x10;

/**
 * The badge's light sensor. A scenario sets it with `send: { light: { lux: 800 } }`.
 *
 * @type {import("akira-host").Provider}
 */
export default function provide({ shapes: { fields, whole } }) {
  let lux = 5;
  const light = {
    read(register, length) {
      if (register !== REGISTER_LUX)
        throw Object.assign(new Error("no such register"), { code: "EIO" });
      return Uint8Array.of(lux >> 8, lux & 0xff).subarray(0, length);
    },
    write() {},
    input: fields({ lux: whole(0, 0xffff) }, "lux"),
    accept(input) {
      lux = input.lux;
    },
    state: () => ({ lux }),
  };
  return { i2c: { light } };
}
