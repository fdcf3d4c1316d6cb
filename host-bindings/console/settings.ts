import { DeviceError } from "../../devices/errno.ts";
import { SETTINGS_LIMITS } from "../../devices/sim/console/settings.ts";
import { nameLength } from "../../support/byte-names.ts";
import { inMemory } from "../arguments.ts";
import { family } from "../define.ts";
import { writeCString } from "../memory.ts";
import { cBytes, cName, looseBytesOut } from "../params.ts";

const env = family("settings", { needs: "settings.*", deniedIn: { "1.5.8": -13 } });

/** The firmware returns this for a missing key, although its header promises -ENOENT. */
const MISSING = -1;

const BAD_KEY = { EINVAL: "the key is empty", EACCES: "the key starts with system/" };

function checkKey(key: string): void {
  if (key === "") throw new DeviceError("EINVAL");
  if (key.startsWith("system/")) throw new DeviceError("EACCES");
}

export const SETTINGS = [
  env({
    name: "settings_get",
    doc: "Writes as much of a setting as fits, and zeros to the end of the buffer. For a missing key it writes an empty string and returns -1.",
    params: { key: cName, buf: { ...looseBytesOut("buf_len"), cType: "char *" } },
    roles: { key: "setting", buf: "source" },
    errors: {
      ...BAD_KEY,
      EINVAL: "the key is empty or over 31 bytes, or buf_len is 0",
    },
    run({ board }, { key, buf }) {
      if (buf?.length === 0) throw new DeviceError("EINVAL");
      checkKey(key);
      const target = inMemory(buf);
      const value = board.settings.get(key);
      if (value) target.fill(0);
      writeCString(target, value ?? "");
      if (nameLength(key) > SETTINGS_LIMITS.key) throw new DeviceError("EINVAL");
      return value ? 0 : MISSING;
    },
  }),
  env({
    name: "settings_set",
    doc: "Stores a string under a key, in a store that all apps share.",
    params: { key: cName, value: cBytes },
    roles: { value: "handover", key: "setting" },
    errors: {
      ...BAD_KEY,
      E2BIG: "the key is over 31 bytes, or the value over 63",
      ENOSPC: `the store has ${SETTINGS_LIMITS.count} keys`,
    },
    run({ app, board }, { key, value }) {
      checkKey(key);
      board.settings.set(key, value, app.name);
    },
  }),
  env({
    name: "settings_delete",
    doc: "Removes a setting. Returns -1 if there is none.",
    params: { key: cName },
    roles: { key: "setting" },
    errors: BAD_KEY,
    run({ app, board }, { key }) {
      checkKey(key);
      return board.settings.delete(key, app.name) ? 0 : MISSING;
    },
  }),
];
