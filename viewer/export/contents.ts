/** What an exported page holds besides the player. It is JSON, in the element `CONTENTS_ID`. */
import type { Risk } from "../../capabilities/catalogue.ts";
import type { Hardware } from "../../devices/hardware.ts";
import type { App } from "../../manifest/types.ts";
import type { Origin } from "../../scenario/format/origin.ts";

export const CONTENTS_ID = "akira-contents";

/** The global that a carried provider's script sets: a function that evaluates its module afresh. */
export const PROVIDER_GLOBAL = "akiraProvider";

export interface CarriedApp extends Omit<App, "wasm" | "core"> {
  /** The module, in Base64. */
  readonly wasm: string;
}

export interface AuditSummary {
  readonly name: string;
  readonly version: string;
  readonly risk: Risk;
  readonly capabilities: readonly {
    readonly name: string;
    readonly risk: Risk;
    readonly reason: string;
    readonly status: string;
  }[];
  /** Facts such as the hosts, paths and pins that the app's code names. */
  readonly details: readonly (readonly [label: string, text: string])[];
  readonly findings: readonly { readonly severity: Risk; readonly message: string }[];
}

export interface Contents {
  readonly version: 1;
  /** The apps to play. An empty player has none. */
  readonly apps: readonly CarriedApp[];
  readonly audits: readonly AuditSummary[];
  readonly hardware: Hardware;
  /** How to launch the same from a test that is kept with the first app. */
  readonly origin: Origin;
}
