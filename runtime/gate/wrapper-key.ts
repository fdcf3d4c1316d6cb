import type { HostFunction, Params } from "../../host-bindings/define.ts";

/** Names all that a generated wrapper depends on, so that functions of one shape share one. */
export function wrapperKeyOf({ result }: HostFunction, params: Params): string {
  const shapes = Object.entries(params).map(
    ([name, { signature, kind }]) => `${name}:${signature}${kind === "string" ? "'" : ""}`,
  );
  return `${shapes}${result === "i64" ? ">I" : ""}`;
}
