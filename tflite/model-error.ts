/**
 * Why a model cannot be used.
 * - `malformed`: the file is damaged, or its tensors do not match its buffers.
 * - `rejected`: TensorFlow Lite Micro's `AllocateTensors` returns an error.
 * - `unsound`: it breaks a rule that TensorFlow Lite Micro relies on, and does not check or only asserts.
 */
export type ModelFault = "malformed" | "rejected" | "unsound";

export class ModelError extends Error {
  constructor(
    readonly fault: ModelFault,
    reason: string,
    readonly remedy?: string,
  ) {
    super(reason);
  }
}

export function ensure(condition: unknown, fault: ModelFault, reason: string): asserts condition {
  if (!condition) throw new ModelError(fault, reason);
}
