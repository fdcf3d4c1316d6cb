export {
  type AppAudit,
  type AuditFinding,
  type AuditOptions,
  type AuditReport,
  audit,
  formatAudit,
} from "./audit/index.ts";
export { type Deployment, type DeployOptions, deploy } from "./deploy/index.ts";
export type { CustomParts } from "./devices/board.ts";
export type { Clock } from "./devices/clock.ts";
export type { Part } from "./devices/context.ts";
export { DeviceError } from "./devices/errno.ts";
export type { Hardware } from "./devices/hardware.ts";
export type {
  Adc,
  ChipPins,
  Gpio,
  I2c,
  I2cDevice,
  PinMode,
  Pwm,
  Radio,
  Sensors,
  Uart,
} from "./devices/interfaces.ts";
export type { ProvidedDevices, Provider, ProviderContext } from "./devices/provider.ts";
export { embedManifest } from "./manifest/embed.ts";
export { ManifestError } from "./manifest/errors.ts";
export type { App, Diagnostic, FileWarning, Manifest, ReadOptions } from "./manifest/types.ts";
export { type CheckResult, checkFile } from "./node/apps/check.ts";
export { packApp } from "./node/apps/pack.ts";
export { readApp, readAppBytes as parseApp } from "./node/apps/read-app.ts";
export { verifyPackage } from "./node/apps/verify.ts";
export { type BoardEntry, listBoards } from "./project/boards.ts";
export { type Build, type BuildOptions, buildProject } from "./project/build.ts";
export { createProject } from "./project/create.ts";
export { type BoardLaunch, type LaunchOptions, launch, launchTogether } from "./project/launch.ts";
export { listPorts, type PortEntry } from "./project/ports.ts";
export type { Device } from "./runtime/device.ts";
export type { DeviceEvent } from "./runtime/events.ts";
export type { Connection } from "./runtime/outside/services.ts";
export type { AppReport, Report } from "./runtime/report.ts";
export type { Screen } from "./runtime/screen.ts";
export { type Exploration, type ExploredRun, explore } from "./scenario/explore/explore.ts";
export type { ScenarioResult } from "./scenario/result.ts";
export { runScenario } from "./scenario/run.ts";
export type { ShellOptions } from "./shell/options.ts";
export { Shell } from "./shell/shell.ts";
export { AkiraError } from "./support/errors.ts";
export type { WarningCode } from "./support/warnings.ts";
export { type Exported, type ExportOptions, exportApp } from "./viewer/export/index.ts";
