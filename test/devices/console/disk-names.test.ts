/** Names that a disk cannot hold as they are. The disk here folds case, as macOS's and Windows's do. */
import { mkdirSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { Folder } from "../../../devices/sim/console/files/folder.ts";
import { Quota } from "../../../devices/sim/console/files/quota.ts";
import { aliasOf } from "../../../node/storage/disk-names.ts";
import { DiskVolume } from "../../../node/storage/disk-volume.ts";
import { scratch, write } from "../../support/cli.ts";

vi.mock("node:fs", async (original) => {
  const fs = await original();
  const { basename, dirname, join } = await import("node:path");
  function folded(path) {
    if (typeof path !== "string" || fs.existsSync(path)) return path;
    const [parent, name] = [folded(dirname(path)), basename(path)];
    const names = fs.existsSync(parent) ? fs.readdirSync(parent) : [];
    return join(parent, names.find((each) => each.toLowerCase() === name.toLowerCase()) ?? name);
  }
  const calls = "exists lstat mkdir open readdir readFile rm rmdir unlink writeFile".split(" ");
  const folding = calls.map((call) => [
    `${call}Sync`,
    (path, ...rest) => fs[`${call}Sync`](folded(path), ...rest),
  ]);
  const renameSync = (from, to) => fs.renameSync(folded(from), folded(to));
  return { ...fs, ...Object.fromEntries(folding), renameSync };
});

/** As a new run finds it. */
function folderOf(root, app = "app") {
  const volume = new DiskVolume(root, (message) => expect.fail(message));
  return new Folder(volume, [app], new Quota(volume, [app]));
}

const put = (folder, path, text) => folder.writeFile(path, Buffer.from(text));
const contentsOf = (folder) =>
  Object.fromEntries(
    folder.walk().map(({ path }) => [path, String(Buffer.from(folder.readFile(path)))]),
  );

test("files, folders and apps whose names differ only in case stay apart", () => {
  const root = scratch();
  const files = { "Log/a": "1", "Save.dat": "2", "log/A": "3", "log/a": "4", "save.dat": "5" };
  const folder = folderOf(root);
  folder.makeFolder("Log");
  folder.makeFolder("log");
  for (const [path, text] of Object.entries(files)) put(folder, path, text);
  put(folderOf(root, "App"), "save.dat", "6");
  expect(contentsOf(folderOf(root))).toEqual(files);
  expect(contentsOf(folderOf(root, "App"))).toEqual({ "save.dat": "6" });
  expect(folder.stat("SAVE.DAT")).toBeUndefined();

  folder.remove("Save.dat");
  put(folder, "save.dat", "7");
  put(folder, "SAVE.DAT", "8");
  expect(contentsOf(folder)).toMatchObject({ "save.dat": "7", "SAVE.DAT": "8" });
  folder.empty();
  expect(readdirSync(join(root, "app"))).toEqual([]);
});

test("a folder from before there were aliases opens whole, and keeps its file names", () => {
  const root = scratch({ "app/Save.dat": "1", "app/A%3Ab/Ü": "2", "app/x%7E1.name": "3" });
  const folder = folderOf(root);
  expect(contentsOf(folder)).toEqual({ "Save.dat": "1", "A:b/Ü": "2", "x~1.name": "3" });
  put(folder, "Save.dat", "4");
  put(folder, "New.txt", "5");
  expect(readdirSync(join(root, "app"))).toEqual(["A%3Ab", "New.txt", "Save.dat", "x%7E1.name"]);
});

test("a name that is too long once escaped is stored, listed and removed", () => {
  const root = scratch();
  const [long, longer] = [":".repeat(100), ":".repeat(255)];
  folderOf(root).makeFolder(long);
  put(folderOf(root), `${long}/${longer}`, "kept");
  expect(contentsOf(folderOf(root))).toEqual({ [`${long}/${longer}`]: "kept" });
  folderOf(root).empty();
  expect(readdirSync(join(root, "app"))).toEqual([]);
});

test("an app cannot reach an alias by its name on disk, and a kill's leftover is harmless", () => {
  const root = scratch();
  const name = "?".repeat(99);
  mkdirSync(join(root, "app/sub"), { recursive: true });
  const folder = folderOf(root);
  put(folder, `sub/${name}`, "kept");
  expect(folder.stat(`sub/${aliasOf(name)}`)).toBeUndefined();
  rmSync(join(root, "app/sub", aliasOf(name)));
  write(root, `app/sub/${aliasOf("other")}.name`, "oth");
  expect(folder.list("sub")).toEqual([]);
  folder.remove("sub");
  expect(readdirSync(join(root, "app"))).toEqual([]);
});
