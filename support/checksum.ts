const PRIME_1 = 0x9e3779b1 | 0;
const PRIME_2 = 0x85ebca77 | 0;
const PRIME_3 = 0xc2b2ae3d | 0;
const PRIME_4 = 0x27d4eb2f;
const PRIME_5 = 0x165667b1;

/**
 * V8 optimises a long loop before the code after it has ever run, and can then fall back to the
 * interpreter in every call, which is twenty times slower. Short loops avoid that.
 */
const BYTES_PER_CALL = 2048;

/**
 * XXH32 with seed 0, in hex. It tells changed bytes from unchanged ones, and resists no attack. Its four
 * lanes run side by side, which matters to a recording, since that sums every frame.
 */
export function quickChecksum({ buffer, byteOffset, byteLength }: ArrayBufferView): string {
  const view = new DataView(buffer, byteOffset, byteLength);
  let at = byteLength - (byteLength % 16);
  let hash = (at > 0 ? sumOfStripes(view, at) : PRIME_5) + byteLength;
  for (; at + 4 <= byteLength; at += 4) {
    hash = Math.imul(rotated(hash + Math.imul(view.getInt32(at, true), PRIME_3), 17), PRIME_4);
  }
  for (; at < byteLength; at++) {
    hash = Math.imul(rotated(hash + Math.imul(view.getUint8(at), PRIME_5), 11), PRIME_1);
  }
  hash = Math.imul(hash ^ (hash >>> 15), PRIME_2);
  hash = Math.imul(hash ^ (hash >>> 13), PRIME_3);
  return ((hash ^ (hash >>> 16)) >>> 0).toString(16).padStart(8, "0");
}

function sumOfStripes(view: DataView, end: number): number {
  const lanes = Int32Array.of(PRIME_1 + PRIME_2, PRIME_2, 0, -PRIME_1);
  for (let at = 0; at < end; at += BYTES_PER_CALL) {
    mixStripes(lanes, view, at, Math.min(end, at + BYTES_PER_CALL));
  }
  const [a = 0, b = 0, c = 0, d = 0] = lanes;
  return (rotated(a, 1) + rotated(b, 7) + rotated(c, 12) + rotated(d, 18)) | 0;
}

function mixStripes(lanes: Int32Array, view: DataView, start: number, end: number): void {
  // Declared one by one, since destructuring halves the speed of the loop.
  let a = lanes[0] as number;
  let b = lanes[1] as number;
  let c = lanes[2] as number;
  let d = lanes[3] as number;
  for (let at = start; at < end; at += 16) {
    a = mixed(a, view.getInt32(at, true));
    b = mixed(b, view.getInt32(at + 4, true));
    c = mixed(c, view.getInt32(at + 8, true));
    d = mixed(d, view.getInt32(at + 12, true));
  }
  lanes[0] = a;
  lanes[1] = b;
  lanes[2] = c;
  lanes[3] = d;
}

function mixed(lane: number, word: number): number {
  return Math.imul(rotated((lane + Math.imul(word, PRIME_2)) | 0, 13), PRIME_1);
}

function rotated(word: number, bits: number): number {
  return (word << bits) | (word >>> (32 - bits));
}
