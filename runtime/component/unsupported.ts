/** A component that may be valid, but cannot run here. The message goes after "cannot be loaded:". */
export class Unsupported extends Error {
  constructor(
    message: string,
    readonly remedy = "Make it from one core module, with `akira build --component` or `jco new`.",
  ) {
    super(message);
  }
}
