import type { JsonPath } from "../../support/json.ts";
import type { WarningCode } from "../../support/warnings.ts";

/** A rule's fault or warning about one field. */
export type Finding = {
  readonly path: JsonPath;
  readonly message: string;
  readonly remedy: string;
} & ({ readonly severity: "fault" } | { readonly severity: "warning"; readonly code: WarningCode });

export type Fields = Readonly<Record<string, unknown>>;

export function fault(path: JsonPath, message: string, remedy: string): Finding {
  return { severity: "fault", path, message, remedy };
}

export function warning(
  code: WarningCode,
  path: JsonPath,
  message: string,
  remedy: string,
): Finding {
  return { severity: "warning", code, path, message, remedy };
}

/** Formats a path as `network_policy.allowed_ports[2]`. */
export function nameOf(path: JsonPath): string {
  return path
    .map((step) => (typeof step === "number" ? `[${step}]` : `.${step}`))
    .join("")
    .slice(1);
}

/** Formats a value as a message quotes it, cut short. */
export function shown(value: unknown): string {
  const text = typeof value === "string" ? value : JSON.stringify(value);
  const cut = text.length > 48 ? `${text.slice(0, 45)}...` : text;
  return typeof value === "string" ? `'${cut}'` : cut;
}

export function without(fields: Fields, findings: readonly Finding[]): Fields {
  const keys = new Set(findings.map(({ path }) => path[0]));
  return Object.fromEntries(Object.entries(fields).filter(([key]) => !keys.has(key)));
}
