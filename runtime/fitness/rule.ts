import type { Risk } from "../../capabilities/catalogue.ts";
import type { Firmware } from "../../capabilities/firmware.ts";
import type { Grant } from "../../capabilities/grant.ts";
import type { Hardware } from "../../devices/hardware.ts";
import type { CallingApp } from "../../host-bindings/context.ts";
import type { HostFunction } from "../../host-bindings/define.ts";
import type { App, Diagnostic } from "../../manifest/types.ts";
import type { WarningCode } from "../../support/warnings.ts";
import type { CodeFacts } from "../../wasm/guest/code-facts.ts";
import type { Module } from "../../wasm/module.ts";
import type { StackFrame } from "../events.ts";
import type { FunctionImport } from "../load/link.ts";

/** An app, and the device that it is meant for. */
export interface Candidate {
  readonly app: App;
  readonly module: Module;
  readonly firmware: Firmware;
  readonly hardware: Hardware;
  /** The imports that the code reaches. Without `usage`, all of them. */
  readonly imports: readonly FunctionImport[];
  /** A run leaves this out: it does not read the call graph, since it sees what the app does. */
  readonly usage?: Usage;
  /** In a run this compiles the module, so a rule that refuses what cannot be compiled comes first. */
  facts(): CodeFacts;
  frameAt(offset: number): StackFrame;
}

/** What the call graph shows. */
export interface Usage {
  readonly required: Grant;
  /** The capabilities that are required and not declared, each with a call path and the line to write. */
  readonly missing: readonly { name: string; risk: Risk; path: string; remedy: string }[];
  /** Why the firmware would not install the manifest. */
  readonly refusals: readonly Diagnostic[];
  /** The constants that `gpio_configure` is given as a pin, and whether it is given others. */
  readonly pins: { readonly known: readonly number[]; readonly areComputed: boolean };
  /** The largest constant size that the host is asked to allocate, or zero. */
  readonly largestAllocation: number;
  /** Returns the host functions that these functions can reach. */
  hostCallsFrom(roots: readonly number[]): HostFunction[];
  /** Whether the function has work to do that nothing which the firmware calls will reach. */
  isSkipped(index: number): boolean;
  stack(): StackEstimate;
}

/** The interpreter's stack on a device, in bytes. */
export interface StackEstimate {
  /** The most that any run can need, or if it is `open`, what the deepest chain of direct calls needs. */
  readonly bytes: number;
  readonly limit: number;
  /** The functions of that chain. */
  readonly path: readonly string[];
  /** Why the stack cannot be shown to fit. */
  readonly open?: "recursion" | "indirect-call" | "not-analysed";
  /** The function that can call itself. */
  readonly through?: string;
}

/**
 * One reason why an app would not work, or at low severity might not. A run acts on `isRefusal`,
 * `code` and `watch`. What has none of them it finds by itself, as it does a denial or an overflow.
 */
export interface Obstacle {
  readonly message: string;
  /** Default: the rule's. */
  readonly remedy?: string;
  /** Default: the rule's. */
  readonly severity?: Risk;
  readonly capability?: string;
  /** A run does not load the app. */
  readonly isRefusal?: boolean;
  /** A run gives this warning when it loads the app. */
  readonly code?: WarningCode;
  /** A run waits for the app to make one of these calls. */
  readonly watch?: {
    readonly hosts: readonly HostFunction[];
    onCall(app: CallingApp, args: Readonly<Record<string, unknown>>): void;
  };
}

export interface FitnessRule {
  /** The id is stable: waivers and code-scanning alerts refer to it. */
  readonly id: string;
  readonly severity: Risk;
  readonly explanation: string;
  readonly remedy: string;
  /** The app fails on any device, so an audit applies the rule although none is named. */
  readonly isUniversal?: boolean;
  /** The app still runs, and only the call in question is denied, so it can be deployed. */
  readonly isSurvivable?: boolean;
  check(candidate: Candidate): Obstacle[];
}
