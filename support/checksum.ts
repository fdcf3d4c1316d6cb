/** MurmurHash3 (x86, 32 bits) in hex. It tells changed bytes from unchanged ones, and resists no attack. */
export function quickChecksum({ buffer, byteOffset, byteLength }: ArrayBufferView): string {
  const view = new DataView(buffer, byteOffset, byteLength);
  const wordBytes = byteLength - (byteLength % 4);
  let hash = 0;
  for (let at = 0; at < wordBytes; at += 4) {
    hash ^= scramble(view.getInt32(at, true));
    hash = (Math.imul((hash << 13) | (hash >>> 19), 5) + 0xe6546b64) | 0;
  }
  let tail = 0;
  for (let at = byteLength - 1; at >= wordBytes; at--) tail = (tail << 8) | view.getUint8(at);
  hash ^= scramble(tail) ^ byteLength;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return ((hash ^ (hash >>> 16)) >>> 0).toString(16).padStart(8, "0");
}

function scramble(word: number): number {
  const mixed = Math.imul(word, 0xcc9e2d51);
  return Math.imul((mixed << 15) | (mixed >>> 17), 0x1b873593);
}
