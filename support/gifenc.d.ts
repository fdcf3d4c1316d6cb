/** The part of gifenc that is used here. It ships no types. */
declare module "gifenc" {
  type Palette = number[][];

  export interface Encoder {
    writeFrame(
      indices: Uint8Array,
      width: number,
      height: number,
      options: { palette: Palette; delay: number },
    ): void;
    finish(): void;
    bytes(): Uint8Array;
    /** What has been written so far, without a copy. */
    bytesView(): Uint8Array;
  }

  export interface Gifenc {
    GIFEncoder(): Encoder;
  }

  export const GIFEncoder: Gifenc["GIFEncoder"];
}
