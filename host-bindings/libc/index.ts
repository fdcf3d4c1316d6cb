import type { HostFunction } from "../define.ts";
import { BYTES } from "./bytes.ts";
import { CTYPE } from "./ctype.ts";
import { HEAP } from "./heap.ts";
import { INTEGERS } from "./integers.ts";
import { PROCESS } from "./process.ts";
import { STDIO } from "./stdio.ts";
import { STRINGS } from "./strings.ts";

export const LIBC: readonly HostFunction[] = [
  ...STDIO,
  ...BYTES,
  ...STRINGS,
  ...INTEGERS,
  ...CTYPE,
  ...HEAP,
  ...PROCESS,
];
