import { ERRNO } from "../devices/errno.ts";
import { errorNumberIn } from "../devices/serial/shell/line.ts";
import { AkiraError } from "../support/errors.ts";
import { printable } from "../support/text.ts";

const REMEDIES: Readonly<Record<number, string>> = {
  [ERRNO.ENOMEM]: "It holds as many apps as it can, or has no memory for this one. Uninstall one.",
  [ERRNO.ENOSPC]: "Its storage is full. Uninstall an app, or remove files.",
  [ERRNO.EFBIG]: "The app is larger than it allows. Strip it, or build it with -Oz.",
  [ERRNO.EBUSY]: "It is busy, or runs as many apps as it can. Stop one.",
};

/** The folder has just been made, so FAT means by this that it cannot store the file's name. */
const NO_LONG_NAMES = /Failed to open \/SD:\S+ \(-2\)/;
const LONG_NAMES_REMEDY =
  "Its card takes only 8.3 names, which `.wasm` does not fit. Use --url, or build it with CONFIG_FS_FATFS_LFN=y.";

/** Explains a device's refusal, since the firmware's replies hold little but an error number. */
export function refusal(label: string, action: string, said: string): AkiraError {
  const number = errorNumberIn(said);
  return new AkiraError(
    `${label} could not ${action}: ${printable(said.slice(0, 200))}`,
    (NO_LONG_NAMES.test(said) ? LONG_NAMES_REMEDY : REMEDIES[number]) ??
      "Its log says why. `akira monitor` shows that.",
    "device",
  );
}
