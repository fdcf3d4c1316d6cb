const SLAB_BYTES = 64 * 1024;

/** Makes many small copies that share a few buffers, since a buffer is slow to allocate and to free. */
export class BytePool {
  private slab = new Uint8Array();
  private used = 0;

  copy(bytes: Uint8Array): Uint8Array {
    if (bytes.length > SLAB_BYTES / 4) return bytes.slice();
    if (this.used + bytes.length > this.slab.length) {
      this.slab = new Uint8Array(SLAB_BYTES);
      this.used = 0;
    }
    const start = this.used;
    this.used += bytes.length;
    this.slab.set(bytes, start);
    return this.slab.subarray(start, this.used);
  }
}
