import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { DeviceError } from "../../devices/errno.ts";
import type { Entry } from "../../devices/sim/console/files/volume.ts";
import { MAX_APP_BYTES } from "../../manifest/module-file.ts";
import { fileError, readFileLimited } from "../../node/files.ts";
import type { DeviceApps } from "../../runtime/controls/apps.ts";
import { AkiraError, messageOf } from "../../support/errors.ts";

/** Read-only files that show wherever the device has none of that name. Paths are relative. */
export interface Underlay {
  /** Returns an empty list if there is no such folder. */
  list(path: string): Promise<Entry[]> | Entry[];
  read(path: string): Promise<Uint8Array> | Uint8Array;
}

/** An underlay of a host folder. It is read afresh each time, so a rebuilt app is there at once. */
export function hostFolder(root: string): Underlay {
  try {
    if (!statSync(root).isDirectory()) {
      throw new AkiraError(`${root} is not a folder`, "Name the folder that holds the apps.");
    }
  } catch (error) {
    throw fileError("read", root, error);
  }
  const entryAt = (folder: string, name: string): Entry[] => {
    const stats = orNothing(() => statSync(join(folder, name)));
    if (stats?.isDirectory()) return [{ name, kind: "folder", size: 0 }];
    return stats?.isFile() ? [{ name, kind: "file", size: stats.size }] : [];
  };
  return {
    list(path) {
      // A backslash would be a separator on Windows, and `..\` a way out.
      const names = path.includes("\\") ? [] : orNothing(() => readdirSync(join(root, path)));
      return (names ?? []).flatMap((name) => entryAt(join(root, path), name));
    },
    read(path) {
      try {
        return readFileLimited(join(root, path), MAX_APP_BYTES);
      } catch (error) {
        throw new DeviceError("EIO", messageOf(error));
      }
    },
  };
}

function orNothing<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** The app manager's own files, under the names that the firmware gives them. A shipped one keeps only a package's manifest. */
export function installedModules(apps: DeviceApps, isStock: boolean): Underlay {
  const files = async () =>
    (await apps.details()).flatMap(({ id, name, size, manifest, isPackaged }) => {
      const stem = `${String(id).padStart(3, "0")}_${name}`;
      const json = Buffer.from(JSON.stringify(manifest));
      const module = { name: `${stem}.wasm`, size, read: () => apps.moduleOf(name) };
      const beside = { name: `${stem}.json`, size: json.length, read: () => json };
      return isStock && !isPackaged ? [module] : [module, beside];
    });
  return {
    list: async (path) =>
      path === "" ? (await files()).map(({ name, size }) => ({ name, size, kind: "file" })) : [],
    async read(path) {
      const file = (await files()).find(({ name }) => name === path);
      if (!file) throw new DeviceError("ENOENT");
      return file.read();
    },
  };
}
