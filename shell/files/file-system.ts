import { posix } from "node:path";
import { DeviceError } from "../../devices/errno.ts";
import type { Entry } from "../../devices/sim/console/files/volume.ts";
import type { Place } from "../../runtime/changes.ts";
import type { Device } from "../../runtime/device.ts";
import { hostFolder, installedModules, type Underlay } from "./underlays.ts";

export const CARD_APPS = "/SD:/apps";

type Mounts = Readonly<Record<string, Place["area"]>>;

/** Inner mounts come first. */
const STOCK_MOUNTS: Mounts = { "/lfs/apps": "apps", "/lfs": "lfs", "/SD:": "sd" };
const TUTORIAL_MOUNTS: Mounts = { ...STOCK_MOUNTS, "/apps": "uploads" };

const folderNamed = (path: string): Entry => ({
  name: posix.basename(path),
  kind: "folder",
  size: 0,
});

function below(top: string, path: string): string | undefined {
  return `${path}/`.startsWith(`${top}/`) ? path.slice(top.length + 1) : undefined;
}

/** The device's volumes as one tree. Paths are absolute and normalised. Failures are `DeviceError`s. */
export class FileSystem {
  private readonly mounts: Mounts;
  /** These always exist. A board creates the SD card's when it mounts the card. */
  private readonly fixedFolders: readonly string[];
  private readonly underlays = new Map<string, Underlay>();

  constructor(
    private readonly device: Device,
    private readonly isStock: boolean,
    appsFolder?: string,
  ) {
    this.mounts = isStock ? STOCK_MOUNTS : TUTORIAL_MOUNTS;
    this.fixedFolders = [...Object.keys(this.mounts), CARD_APPS];
    this.underlays.set("/lfs/apps", installedModules(device.apps, isStock));
    if (appsFolder === undefined) return;
    for (const top of isStock ? [CARD_APPS] : ["/apps", CARD_APPS])
      this.underlays.set(top, hostFolder(appsFolder));
  }

  async stat(path: string): Promise<Entry | undefined> {
    if (path === "/") return folderNamed(path);
    const own = await this.own(path);
    if (this.fixedFolders.includes(path)) return folderNamed(path);
    const name = posix.basename(path);
    return own ?? (await this.beneath(posix.dirname(path))).find((entry) => entry.name === name);
  }

  async list(path: string): Promise<Entry[]> {
    if ((await this.existing(path)).kind === "file") throw new DeviceError("ENOTDIR");
    const entries = [
      ...(await this.beneath(path)),
      ...this.fixedFolders.filter((each) => posix.dirname(each) === path).map(folderNamed),
      ...((await this.own(path)) ? await this.device.storage.list(this.placeOf(path)) : []),
    ];
    // Zephyr lists its volumes in the order that they were mounted.
    if (this.isStock && path === "/") return entries;
    const byName = new Map(entries.map((entry) => [entry.name, entry]));
    return [...byName.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  async read(path: string): Promise<Uint8Array> {
    if ((await this.existing(path)).kind === "folder") {
      throw new DeviceError("EISDIR", "it is a folder");
    }
    const under = (await this.own(path)) ? undefined : this.underlayAt(path);
    return under ? under.underlay.read(under.path) : this.device.storage.read(this.placeOf(path));
  }

  /** Writes a file on the device, which then hides any host file at that path. */
  async replace(path: string, data: Uint8Array): Promise<void> {
    await this.device.storage.replace(await this.prepared(path), data);
  }

  async write(path: string, data: Uint8Array, offset?: number): Promise<void> {
    await this.device.storage.write(await this.changeable(path), data, offset);
  }

  /**
   * Truncates a file. A host file is first copied to the device. The app manager's files are not
   * changed.
   */
  async truncate(path: string, length: number): Promise<void> {
    if (!(await this.own(path)) && (await this.stat(path))?.kind === "file") {
      if (this.placeOf(path).area === "apps") throw new DeviceError("EACCES");
      if (length > 0) await this.replace(path, await this.read(path));
    }
    await this.device.storage.truncate(await this.prepared(path), length);
  }

  async makeFolder(path: string): Promise<void> {
    if (await this.stat(path)) throw new DeviceError("EEXIST");
    await this.device.storage.makeFolder(await this.prepared(path));
  }

  async remove(path: string): Promise<void> {
    await this.device.storage.remove(await this.changeable(path));
  }

  /**
   * Returns a volume's size and free space, in bytes. Flash also holds the installed apps and their
   * files.
   */
  async room(path: string): Promise<{ total: number; free: number }> {
    const { area } = this.placeOf(path);
    const areas = area === "sd" ? [area] : (["apps", "lfs", "uploads"] as const);
    const rooms = await Promise.all(
      areas.map((each) => this.device.storage.room({ area: each, path: "" })),
    );
    const modules = area === "sd" ? [] : await this.device.apps.details();
    const used = [...rooms.map((room) => room.used), ...modules.map(({ size }) => size)];
    const total = rooms[0]?.total ?? 0;
    return {
      total,
      free: Math.max(
        0,
        used.reduce((left, bytes) => left - bytes, total),
      ),
    };
  }

  private async existing(path: string): Promise<Entry> {
    const entry = await this.stat(path);
    if (!entry) throw new DeviceError("ENOENT", "no such file");
    return entry;
  }

  private async own(path: string): Promise<Entry | undefined> {
    const isMounted = Object.keys(this.mounts).some((top) => below(top, path) !== undefined);
    return isMounted ? this.device.storage.stat(this.placeOf(path)) : undefined;
  }

  private async beneath(folder: string): Promise<Entry[]> {
    const under = this.underlayAt(folder);
    return under ? under.underlay.list(under.path) : [];
  }

  private underlayAt(absolute: string): { underlay: Underlay; path: string } | undefined {
    for (const [top, underlay] of this.underlays) {
      const path = below(top, absolute);
      if (path !== undefined) return { underlay, path };
    }
    return undefined;
  }

  private async changeable(path: string): Promise<Place> {
    if (!(await this.own(path)) && (await this.stat(path))) throw new DeviceError("EACCES");
    return this.prepared(path);
  }

  /**
   * Returns the place to write `path`, after creating on the device any parent that exists only in
   * an underlay.
   */
  private async prepared(path: string): Promise<Place> {
    const place = this.placeOf(path);
    const parent = posix.dirname(path);
    if (
      place.path !== "" &&
      !(await this.own(parent)) &&
      (await this.stat(parent))?.kind === "folder"
    ) {
      await this.device.storage.makeFolder(await this.prepared(parent));
    }
    return place;
  }

  private placeOf(absolute: string): Place {
    for (const [top, area] of Object.entries(this.mounts)) {
      const path = below(top, absolute);
      if (path !== undefined) return { area, path };
    }
    throw new DeviceError("ENOENT", "no such volume");
  }
}
