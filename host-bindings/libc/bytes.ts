import { CYCLES } from "../../devices/workload.ts";
import type { HostFunction } from "../define.ts";
import { address, bytesIn, i32, u32 } from "../params.ts";
import { compareMemory, indexOfByte } from "../search-bytes.ts";
import { libc } from "./family.ts";

function copier(name: string): HostFunction {
  return libc({
    name,
    doc: "Copies size bytes, which may overlap, and returns dst.",
    params: { dst: address, src: bytesIn("size") },
    run({ app, workload }, { dst, src }) {
      app.memory.bytes(dst, src.length).set(src);
      workload.cycles += src.length * CYCLES.byte;
      return dst;
    },
  });
}

export const BYTES = [
  copier("memcpy"),
  copier("memmove"),
  copier("emscripten_memcpy_big"),
  libc({
    name: "memset",
    doc: "Sets size bytes, and returns dst.",
    params: { dst: address, byte: i32, size: u32 },
    run({ app, workload }, { dst, byte, size }) {
      app.memory.bytes(dst, size).fill(byte);
      workload.cycles += size * CYCLES.byte;
      return dst;
    },
  }),
  libc({
    name: "memcmp",
    doc: "Compares size bytes: negative if a sorts first, 0 if they are equal, else positive.",
    params: { a: address, b: bytesIn("size") },
    run: ({ app }, { a, b }) => compareMemory(app.memory.bytes(a, b.length), b),
  }),
  libc({
    name: "memchr",
    doc: "The address of a byte among the first size, or 0.",
    params: { buf: address, byte: i32, size: u32 },
    run({ app }, { buf, byte, size }) {
      const index = indexOfByte(app.memory.span(buf, size), byte & 0xff);
      app.memory.touch(buf, index < 0 ? size : index + 1);
      return index < 0 ? 0 : buf + index;
    },
  }),
];
