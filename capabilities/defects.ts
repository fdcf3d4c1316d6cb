import type { WarningCode } from "../support/warnings.ts";

export interface DefectInfo {
  /** Of the warning under a profile that lacks the defect. */
  readonly code: WarningCode;
  /** What a release with it does. */
  readonly effect: string;
  readonly remedy: string;
  /** Where it ends the app or the firmware, the cause of the trap. */
  readonly trap?: string;
  /** Matches `module.name` of the imports whose every call runs into it. */
  readonly breaks?: RegExp;
}

/** Faults and narrow limits of a release that an app can run into. Each profile lists its own. */
export const DEFECTS = {
  "few-extensions": {
    code: "device-extension",
    effect: "a module that uses this extension is refused, or crashes the loader",
    remedy: "Build without it, as with `-mcpu=mvp` in clang.",
  },
  "entry-ignored": {
    code: "device-start-up",
    effect: "that export is never called",
    remedy: "Link with --export=main, and for constructors --export=__wasm_call_ctors or no crt1.",
  },
  "start-up-ungranted": {
    code: "device-start-up",
    effect: "an app has no capabilities until main begins",
    remedy: "Make the call from main, not from a constructor or the start function.",
  },
  "small-stack": {
    code: "device-stack",
    effect: "the interpreter's stack overflows",
    remedy: "Recurse less deeply, or keep the work to do in an array.",
    trap: "wasm operand stack overflow",
  },
  "memory-cut": {
    code: "device-memory",
    effect: "memory ends with the heap that follows __heap_base, and an access beyond traps",
    remedy: "Use a static array, or do not export __heap_base and __data_end.",
  },
  "small-heap": {
    code: "device-heap",
    effect: "the heap is small whatever the quota says, and an allocation returns NULL",
    remedy: "Keep large buffers in static arrays.",
  },
  "realloc-traps": {
    code: "device-heap",
    effect: "realloc traps when it finds no room, and always in an app that exports malloc",
    remedy: "Call malloc, check its result, then copy and free.",
    trap: "out of memory",
  },
  "free-keeps-quota": {
    code: "device-heap",
    effect: "mem_free gives no quota back, so mem_alloc returns NULL",
    remedy: "Allocate once and reuse the block, or call malloc, which the quota does not cover.",
  },
  "printf-star": {
    code: "device-printf",
    effect: "printf prints a * width or precision as it is, and misreads the arguments after it",
    remedy: "Write the number in the format.",
  },
  "printf-cuts-field": {
    code: "device-printf",
    effect: "printf cuts a number at 63 bytes, and a string's padding at 63",
    remedy: "Use a narrower field.",
  },
  "printf-drops": {
    code: "device-printf",
    effect: "printf drops a last %, a %n, a zero %c, and the flags of an unknown conversion",
    remedy: "Write %% for a percent sign, and keep to C's usual conversions.",
  },
  "fill-above-screen": {
    code: "device-display",
    effect: "a fill wholly above the screen paints the top row",
    remedy: "Skip or clip shapes that lie above the screen.",
  },
  "fill-below-screen": {
    code: "device-display",
    effect: "a fill far below the screen overwrites the firmware's own memory",
    remedy: "Skip or clip shapes that lie below the screen.",
  },
  "fill-wraps": {
    code: "device-display",
    effect: "a fill whose x + w passes 32 bits crashes the firmware",
    remedy: "Check the position and the size first.",
    trap: "the firmware crashes on a fill whose x + w passes 32 bits",
  },
  "bitmap-beside-screen": {
    code: "device-display",
    effect: "a bitmap wholly left or right of the screen crashes the firmware",
    remedy: "Skip such a bitmap, or call display_bitmap_transparent.",
    trap: "the firmware crashes on a bitmap wholly left or right of the screen",
  },
  "files-show-on-close": {
    code: "device-files",
    effect: "a descriptor sees a file as of the last close before it was opened",
    remedy: "Close the file before opening it again.",
  },
  "messages-lost": {
    code: "absent-on-device",
    effect: "msg_publish and msg_recv return -14 on a device, although they work here",
    remedy: "Pass the data through settings, or aim at later firmware.",
    breaks: /^env\.msg_(publish|recv|try_recv)$/,
  },
  "fs-unmounted": {
    code: "absent-on-device",
    effect: "fs_* finds no folder on a device, although it works here",
    remedy: "Use storage_*.",
    breaks: /^env\.fs_/,
  },
  "pointer-misread": {
    code: "absent-on-device",
    effect: "rf_send and sd_scan_wasm refuse every buffer on a device, although they work here",
    remedy: "Aim at later firmware.",
    breaks: /^env\.(rf_send|sd_scan_wasm)$/,
  },
  "log-unlinked": {
    code: "absent-on-device",
    effect: "module akira_log does not link, so a call traps on a device, although it works here",
    remedy: "Call printf_native.",
    breaks: /^akira_log\./,
  },
  "sleep-unlinked": {
    code: "absent-on-device",
    effect:
      "akira_time.sleep_ms does not link, so a call traps on a device, although it works here",
    remedy: "Call delay.",
    breaks: /^akira_time\.sleep_ms$/,
  },
  "aes-mistyped": {
    code: "absent-on-device",
    effect: "the AES calls are registered with a parameter too many, although they work here",
    remedy: "Aim at later firmware.",
    breaks: /^env\.crypto_aes256_(en|de)crypt$/,
  },
  "matter-mistyped": {
    code: "absent-on-device",
    effect: "four matter_* calls are registered with parameters too many",
    remedy: "Aim at later firmware.",
    breaks: /^env\.matter_(commission|send|subscribe|poll)$/,
  },
  "system-pins": {
    code: "absent-on-device",
    effect: "gpio_configure returns -13 for a button's pin on a device, although it works here",
    remedy: "Read the buttons with input_get_buttons, in a build that has it.",
  },
} as const satisfies Record<string, DefectInfo>;

export type Defect = keyof typeof DEFECTS;
