/** Writes as many C structs as fit, each zeroed before `fill` is called with it. Returns how many. */
export function writeRecords<Item>(
  target: Uint8Array,
  size: number,
  items: readonly Item[],
  fill: (record: Uint8Array, item: Item) => void,
): number {
  const fitting = items.slice(0, Math.floor(target.length / size));
  for (const [index, item] of fitting.entries()) {
    const record = new Uint8Array(size);
    fill(record, item);
    target.set(record, index * size);
  }
  return fitting.length;
}
