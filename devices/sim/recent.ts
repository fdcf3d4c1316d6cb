/** Appends to a list that keeps only its newest items. */
export function keepRecent<Item>(list: Item[], item: Item, capacity: number): void {
  if (list.push(item) > capacity) list.shift();
}
