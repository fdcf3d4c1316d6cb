import type { HostFunction, Params } from "../../host-bindings/define.ts";

/**
 * Returns a key of all that a generated wrapper depends on, so that functions of one shape share a
 * wrapper.
 */
export function wrapperKeyOf({ result }: HostFunction, params: Params): string {
  const shapes = Object.entries(params).map(
    ([name, { signature, kind }]) => `${name}:${signature}${kind === "string" ? "'" : ""}`,
  );
  return `${shapes}${result === "i64" ? ">I" : ""}`;
}
