/**
 * Counts the arena that TensorFlow Lite Micro needs on a 32-bit chip. Its records grow down from the
 * end. The start holds what it needs while loading, and after that the tensors.
 */
import { ModelError } from "./model-error.ts";
import type { Tensor } from "./tensor.ts";

/** The sizes of its records, as built with `TF_LITE_STATIC_MEMORY`. */
export const RECORD_BYTES = {
  /** The three allocators and the planner. */
  interpreter: 124,
  graph: 8,
  tensor: 12,
  node: 32,
  pointer: 4,
  /** A `TfLiteTensor`, which only the inputs and outputs keep. */
  fullTensor: 40,
  /** A `TfLiteAffineQuantization`, and the length of its list of zero points. */
  quantization: 16,
  zeroPoint: 4,
  scratchRequests: 144,
  lifetime: 24,
  plannedBuffer: 40,
} as const;

export const BUFFER_ALIGNMENT = 16;

export function alignUp(bytes: number, alignment = BUFFER_ALIGNMENT): number {
  return Math.ceil(bytes / alignment) * alignment;
}

export function fullTensorBytes(tensor: Tensor | undefined): number {
  if (!tensor) return 0;
  const { fullTensor, quantization, zeroPoint } = RECORD_BYTES;
  const channels = tensor.quantization?.scales.length;
  return fullTensor + (channels ? quantization + zeroPoint * channels : 0);
}

export class Arena {
  /** The most that was in use at once, which is the smallest arena that will do. */
  peak = 0;
  private head: number = RECORD_BYTES.scratchRequests;
  private tail = 0;

  constructor(private readonly limit: number) {}

  /** What `arena_used_bytes` returns. */
  get used(): number {
    return this.head + this.tail;
  }

  /** Keeps a record for as long as the model is loaded. */
  keepRecord(bytes: number): void {
    this.tail += bytes;
    this.borrow(0);
  }

  /** As `keepRecord`, for what is aligned as a tensor is. */
  keepBuffer(bytes: number): void {
    this.keepRecord(alignUp(this.tail + bytes) - this.tail);
  }

  /** Uses that much more for a moment. Records alone can fill the arena, which bounds the work of loading. */
  borrow(bytes: number): void {
    this.peak = Math.max(this.peak, this.used + bytes);
    if (this.tail + bytes > this.limit) throw this.overflow(`over ${this.limit}`);
  }

  /** Gives the start of the arena to the tensors. */
  holdTensors(bytes: number): void {
    this.head = bytes;
    this.borrow(0);
  }

  /** Call when all is allocated. Throws a `ModelError` if that did not fit. */
  close(): void {
    if (this.peak > this.limit) throw this.overflow(`${this.peak}`);
  }

  private overflow(needed: string): ModelError {
    return new ModelError(
      "rejected",
      `it needs an arena of ${needed} bytes, and there are ${this.limit}`,
      "Quantize it to int8, or make its input or its widest layers smaller.",
    );
  }
}
