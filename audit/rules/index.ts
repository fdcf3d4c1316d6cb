import { auditFault } from "./audit-fault.ts";
import { autostartNetwork } from "./autostart-network.ts";
import { baselineGain } from "./baseline-gain.ts";
import { deniedCall } from "./denied-call.ts";
import { DEVICE_RULES } from "./device.ts";
import { displayAppWrites } from "./display-app-writes.ts";
import { disturbsRadios } from "./disturbs-radios.ts";
import { doubleAutostart } from "./double-autostart.ts";
import { excessiveQuota } from "./excessive-quota.ts";
import { hiddenValue } from "./hidden-value.ts";
import { interpreter } from "./interpreter.ts";
import { manifestWarning } from "./manifest-warning.ts";
import { mayNeedCapability } from "./may-need-capability.ts";
import { nameClash } from "./name-clash.ts";
import { needlessServer } from "./needless-server.ts";
import { noManifest } from "./no-manifest.ts";
import { notAnalysed } from "./not-analysed.ts";
import { observedDefect } from "./observed-defect.ts";
import { policyCapability } from "./policy-capability.ts";
import { policyQuota } from "./policy-quota.ts";
import { policyComputed, policyUnproven, policyValue } from "./policy-values.ts";
import { readsAndTransmits } from "./reads-and-transmits.ts";
import { riskyCapability } from "./risky-capability.ts";
import type { FleetRule, Rule, RuleInfo } from "./rule.ts";
import { runFailed } from "./run-failed.ts";
import { colludingApps, foreignSetting } from "./shared-data.ts";
import { sidecarDisagrees } from "./sidecar-disagrees.ts";
import { typesKeystrokes } from "./types-keystrokes.ts";
import { unreadable } from "./unreadable.ts";
import { unusedCapability } from "./unused-capability.ts";
import { wildcard } from "./wildcard.ts";
import { wrongSigner } from "./wrong-signer.ts";

/** Among findings of one severity, reports keep this order. */
export const APP_RULES: readonly Rule[] = [
  wildcard,
  noManifest,
  sidecarDisagrees,
  manifestWarning,
  unusedCapability,
  mayNeedCapability,
  riskyCapability,
  needlessServer,
  displayAppWrites,
  excessiveQuota,
  readsAndTransmits,
  typesKeystrokes,
  autostartNetwork,
  disturbsRadios,
  notAnalysed,
  interpreter,
  ...DEVICE_RULES,
  deniedCall,
  runFailed,
  observedDefect,
  hiddenValue,
  auditFault,
  baselineGain,
  policyCapability,
  policyQuota,
  policyValue,
  policyComputed,
  policyUnproven,
  wrongSigner,
];

export const FLEET_RULES: readonly FleetRule[] = [
  nameClash,
  doubleAutostart,
  colludingApps,
  foreignSetting,
];

export const RULES: readonly RuleInfo[] = [...APP_RULES, ...FLEET_RULES, unreadable];
