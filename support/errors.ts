/** Whose fault it is: what the user brought (exit 2), or a device or the host (exit 3). */
export type ErrorKind = "input" | "device";

/** A failure to show to the user as it is: the message names the file and the cause. */
export class AkiraError extends Error {
  override readonly name: string = "AkiraError";

  constructor(
    message: string,
    /** What to do about it, as a sentence. */
    readonly remedy?: string,
    readonly kind: ErrorKind = "input",
  ) {
    super(message);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Returns the `code` of a system error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | undefined)?.code;
  return typeof code === "string" ? code : undefined;
}

/** Returns an error's message, and on the next line its remedy if it has one. */
export function withRemedy(error: unknown): string {
  const remedy = error instanceof AkiraError ? error.remedy : undefined;
  return `${messageOf(error)}\n${remedy ?? ""}`.trimEnd();
}
