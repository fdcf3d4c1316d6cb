/** Each type of element, with its number in the schema and its size. */
export const ELEMENT_TYPES = {
  float32: { code: 0, bytes: 4 },
  float16: { code: 1, bytes: 2 },
  int32: { code: 2, bytes: 4 },
  uint8: { code: 3, bytes: 1 },
  int64: { code: 4, bytes: 8 },
  bool: { code: 6, bytes: 1 },
  int16: { code: 7, bytes: 2 },
  int8: { code: 9, bytes: 1 },
  float64: { code: 10, bytes: 8 },
  uint64: { code: 12, bytes: 8 },
  uint32: { code: 15, bytes: 4 },
  uint16: { code: 16, bytes: 2 },
} as const;

export type ElementType = keyof typeof ELEMENT_TYPES;

/** A stored integer `q` stands for `scale * (q - zeroPoint)`. */
export interface Quantization {
  /** One scale, or one for each index along `axis`. */
  readonly scales: Float32Array;
  readonly axis: number;
}

export interface Tensor {
  readonly type: ElementType;
  readonly shape: readonly number[];
  /** How many elements it has. */
  readonly count: number;
  readonly byteLength: number;
  /** The first scale and the first zero point. Both are 0 without `quantization`. */
  readonly scale: number;
  readonly zeroPoint: number;
  readonly quantization: Quantization | undefined;
  /** Its bytes, if the model holds them. */
  readonly constant: Uint8Array | undefined;
  /** It keeps its value from run to run. */
  readonly isVariable: boolean;
}

export type Elements = Float32Array | Int32Array | Int16Array | Int8Array | Uint8Array;

const VIEWS: Partial<
  Record<ElementType, new (buffer: ArrayBufferLike, start: number, count: number) => Elements>
> = { float32: Float32Array, int32: Int32Array, int16: Int16Array, int8: Int8Array };

/** Returns a view of a tensor's bytes. A type that no kernel computes with is viewed as bytes. */
export function elementsOf({ type, count }: Tensor, bytes: Uint8Array): Elements {
  const View = VIEWS[type];
  return View ? new View(bytes.buffer, bytes.byteOffset, count) : bytes;
}

export type Range = readonly [min: number, max: number];

const FLOAT32_MAX = (2 - 2 ** -23) * 2 ** 127;

const RANGES: Partial<Record<ElementType, Range>> = {
  float32: [-FLOAT32_MAX, FLOAT32_MAX],
  int32: [-(2 ** 31), 2 ** 31 - 1],
  int16: [-32_768, 32_767],
  int8: [-128, 127],
};

/** Returns the finite values that `elementsOf` can hold. */
export function rangeOf({ type }: Tensor): Range {
  return RANGES[type] ?? [0, 255];
}

/** Returns a tensor's type and shape, such as `int8[1,49,40,1]`. */
export function describeTensor({ type, shape }: Tensor): string {
  return `${type}[${shape.join(",")}]`;
}
