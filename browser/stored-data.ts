/** A board's files and settings as one JSON text, which is how a browser keeps them. */
import { MemoryVolume } from "../devices/sim/console/files/memory-volume.ts";
import type { Path, Volume } from "../devices/sim/console/files/volume.ts";
import type { SettingValues } from "../devices/storage.ts";
import { fromBase64, toBase64 } from "../support/bytes.ts";

const VERSION = 1;

/** Bytes are in Base64. A folder has none, and comes before what it holds. */
type StoredEntry = readonly [path: Path, content?: string];

interface StoredData {
  readonly version: number;
  readonly settings: readonly (readonly [key: string, value: string])[];
  readonly files: readonly StoredEntry[];
}

export function formatData(volume: Volume, values: SettingValues): string {
  const settings = [...values].map(([key, value]) => [key, toBase64(value)] as const);
  return JSON.stringify({
    version: VERSION,
    settings,
    files: entriesOf(volume, []),
  } satisfies StoredData);
}

/** Throws if the text is damaged, or of another version. */
export function parseData(text: string): { volume: Volume; settings: SettingValues } {
  const { version, settings, files }: StoredData = JSON.parse(text);
  if (version !== VERSION)
    throw new Error(`it is of version ${version}, and this page reads ${VERSION}`);
  const volume = new MemoryVolume();
  for (const [path, content] of files) {
    if (content === undefined) volume.makeFolder(path);
    else volume.replace(path, fromBase64(content));
  }
  return { volume, settings: new Map(settings.map(([key, value]) => [key, fromBase64(value)])) };
}

function entriesOf(volume: Volume, folder: Path): StoredEntry[] {
  return volume.list(folder).flatMap(({ name, kind, size }): StoredEntry[] => {
    const path = [...folder, name];
    if (kind === "folder") return [[path], ...entriesOf(volume, path)];
    const content = new Uint8Array(size);
    volume.read(path, 0, content);
    return [[path, toBase64(content)]];
  });
}
