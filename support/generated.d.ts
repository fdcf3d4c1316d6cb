/** Compiled at build time by `scripts/schema-validators.ts`. */
declare module "*.schema.json?validator" {
  const validate: import("ajv").ValidateFunction;
  export default validate;
}

/** Computed at build time by `scripts/source-digest.ts`. */
declare module "*?digest" {
  const digest: string;
  export default digest;
}
