import { ERRNO } from "../../../devices/errno.ts";
import { NOTICE } from "./declarations.ts";

/** What C's library sets and no host function returns, with Zephyr's numbers. */
const LIBRARY_ERRORS = { EDOM: 33, ERANGE: 34, EILSEQ: 138 };

const NOT_IN_WASI = ["ENODATA"];

export function errnoHeader(): string {
  const errors = Object.entries({ ...ERRNO, ...LIBRARY_ERRORS });
  const shared = errors.filter(([name]) => !NOT_IN_WASI.includes(name));
  return `/*
 * The device's error numbers, as in akira.h. Using errno needs wasi-libc.
 * ${NOTICE}
 */
#pragma once

${errors.map(([name, value]) => `#define ${name} ${value}`).join("\n")}

/* Those that WASI has a number for too. */
#define AKIRA_WASI_ERRORS(each) \\
${shared.map(([name]) => `  each(${name.slice(1)})`).join(" \\\n")}

#ifdef __cplusplus
extern "C"
#endif
int *akira_errno(void);

#define errno (*akira_errno())
`;
}
