import { posix, win32 } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { DeviceError } from "../../../devices/errno.ts";
import { Folder } from "../../../devices/sim/console/files/folder.ts";
import { MemoryVolume } from "../../../devices/sim/console/files/memory-volume.ts";
import { FILE_LIMITS, Quota } from "../../../devices/sim/console/files/quota.ts";
import { fromDiskName, toDiskName } from "../../../node/storage/disk-names.ts";
import { DiskVolume } from "../../../node/storage/disk-volume.ts";
import { scratch } from "../../support/cli.ts";
import { fuzz } from "../../support/fuzz.ts";

function folderOn(volume, name, totalBytes) {
  return new Folder(volume, [name], new Quota(volume, [name], totalBytes));
}

test("any name is one step down on any system, and reads back", () => {
  const pieces = fc.constantFrom(..."./\\:%2Ee ~1é\n", "..", "CON", "nul");
  const property = fc.property(fc.string({ unit: pieces, minLength: 1 }), (name) => {
    const onDisk = toDiskName(name);
    expect(posix.dirname(posix.resolve("/data", onDisk))).toBe("/data");
    expect(win32.dirname(win32.resolve("C:\\data", onDisk))).toBe("C:\\data");
    expect(fromDiskName(onDisk)).toBe(name);
  });
  fc.assert(property, fuzz(1000));
});

test("files behave alike in memory and on disk, and their room is counted right", () => {
  const disk = new DiskVolume(scratch(), (message) => expect.fail(message));
  const path = fc.constantFrom("a", "b", "a/b", "a/b/c", "/b/", "x:y", "");
  const data = fc.integer({ min: 0, max: 6000 }).map((size) => new Uint8Array(size).fill(size));
  const step = fc.oneof(
    fc.tuple(fc.constant("writeFile"), path, data),
    fc.tuple(fc.constant("write"), path, fc.nat(6000), data),
    fc.tuple(fc.constantFrom("makeFolder", "makeFolders", "remove", "empty"), path),
    fc.tuple(fc.constantFrom("readFile", "list", "walk"), path),
  );
  const attempt = (folder, [method, ...args]) => {
    try {
      const result = folder[method](...args);
      return result instanceof Uint8Array ? Buffer.from(result).toString("hex") : result;
    } catch (error) {
      if (error instanceof DeviceError) return error.errno;
      throw error;
    }
  };
  let round = 0;
  const property = fc.property(fc.array(step, { size: "medium" }), (steps) => {
    const name = `round ${round++}`;
    const [inMemory, onDisk] = [new MemoryVolume(), disk].map((v) => folderOn(v, name, 12_000));
    for (const each of steps) expect(attempt(onDisk, each)).toEqual(attempt(inMemory, each));
    expect(onDisk.quota.used).toEqual(new Quota(disk, [name]).used);
  });
  fc.assert(property, fuzz(40));
});

test("writing nothing past the end takes no room", () => {
  const folder = folderOn(new MemoryVolume(), "app");
  folder.writeFile("a", new Uint8Array());
  folder.write("a", 9, new Uint8Array());
  expect([folder.readFile("a").length, folder.quota.used.bytes]).toEqual([0, 0]);
});

test("the limits on count, depth, size and name length each refuse", () => {
  const folder = folderOn(new MemoryVolume(), "app");
  const refusal = (errno) => expect.objectContaining({ errno });
  const byte = Uint8Array.of(1);
  folder.makeFolders("d/".repeat(FILE_LIMITS.depth));
  expect(() => folder.makeFolder("d/".repeat(FILE_LIMITS.depth + 1))).toThrow(
    refusal("ENAMETOOLONG"),
  );
  expect(() => folder.writeFile("é".repeat(128), byte)).toThrow(refusal("ENAMETOOLONG"));
  for (let count = FILE_LIMITS.depth; count < FILE_LIMITS.entries; count++) {
    folder.writeFile(`${count}`, byte);
  }
  expect(() => folder.writeFile("one more", byte)).toThrow(refusal("ENOSPC"));
  expect(() => folder.write("100", FILE_LIMITS.fileBytes, byte)).toThrow(refusal("EFBIG"));
});
