/** A valid module that cannot be rewritten. The message follows "cannot be loaded:". */
export class CannotRewrite extends Error {
  constructor(
    message: string,
    readonly remedy: string,
  ) {
    super(message);
  }
}

export function tooLarge(): CannotRewrite {
  return new CannotRewrite(
    "its code is too large to be counted and suspended",
    "Split its largest functions, or build it with optimisation.",
  );
}

export function unsupported(feature: string): CannotRewrite {
  return new CannotRewrite(
    `it uses ${feature}, which AkiraOS does not have`,
    "Build without it, as with `-mcpu=mvp` in clang.",
  );
}
