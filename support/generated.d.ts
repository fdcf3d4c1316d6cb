/** Compiled at build time by `scripts/modules/schema-validators.ts`. */
declare module "*.schema.json?validator" {
  const validate: import("ajv").ValidateFunction;
  export default validate;
}

/** Computed at build time by `scripts/modules/source-digest.ts`. */
declare module "*?digest" {
  const digest: string;
  export default digest;
}

/** Generated at build time by `scripts/modules/import-wrappers.ts`. */
declare module "*?wrappers" {
  const wrappers: Readonly<Record<string, unknown>>;
  export default wrappers;
}
