import type { Capability, Dialect } from "../../../capabilities/catalogue.ts";
import type { Need } from "../../../capabilities/grant.ts";
import { type PanelData, plainPanels } from "../../../devices/plain-panel.ts";
import type { PwmOutput } from "../../../devices/sim/buses/pwm.ts";
import type { FilesState } from "../../../devices/sim/console/files/files.ts";
import type { GpioState } from "../../../devices/sim/console/gpio.ts";
import type { SensorsState } from "../../../devices/sim/console/sensors.ts";
import type { AppSummary } from "../../../host-bindings/context.ts";
import type { HostFunction } from "../../../host-bindings/define.ts";
import type { InstalledApp } from "../../apps/installed-app.ts";
import { remedyFor } from "../../gate/refusal.ts";
import type { Machine } from "../machine.ts";

/**
 * One import of an app. A function whose arguments choose between two capabilities is listed once
 * for each.
 */
export interface ImportStatus {
  readonly name: string;
  readonly family: string;
  /** Any one of these allows a call. */
  readonly needs: Need;
  readonly allowedCalls: number;
}

export interface AppOnBoard extends AppSummary {
  readonly dialect: Dialect;
  /** The capability names as the manifest writes them. */
  readonly capabilities: readonly string[];
  readonly imports: readonly ImportStatus[];
  /** The remedy for each capability that the app has been denied. */
  readonly remedies: Readonly<Partial<Record<Capability, string>>>;
}

/** The board at one instant. Sensors and analog channels are those that an app has read. */
export interface BoardStatus {
  readonly apps: readonly AppOnBoard[];
  readonly sensors: SensorsState;
  readonly adc: Readonly<Record<number, number>>;
  readonly gpio: GpioState;
  readonly pwm: readonly PwmOutput[];
  /** Of the parts that have no panel of their own. */
  readonly panels: readonly PanelData[];
}

export function boardStatus(machine: Machine): BoardStatus {
  const { apps, parts } = machine;
  for (const task of apps.tasks()) task.measure();
  const sensors = parts.sensors.state();
  const adc = parts.adc.state();
  const described = apps.list().map((summary) => describeApp(machine, summary));
  const imports = described.flatMap((app) => app.imports.map(({ name }) => name));
  return {
    apps: described,
    sensors: Object.fromEntries(
      [...parts.sensors.consulted].map((name) => [name, sensors[name] ?? null]),
    ),
    adc: Object.fromEntries([...parts.adc.consulted].map((each) => [each, adc[each] ?? 0])),
    gpio: parts.gpio.state(),
    pwm: parts.pwm.state(),
    panels: plainPanels(parts, imports),
  };
}

/** Returns the first `most` files of the installed apps, and how many there are in all. */
export function listAppFiles(
  { apps, parts }: Machine,
  most: number,
): { files: FilesState; count: number } {
  const files = apps.list().flatMap(({ name: app }) =>
    parts.files
      .ofApp(app)
      .walk()
      .map((file) => ({ app, ...file })),
  );
  return { files: files.slice(0, most), count: files.length };
}

export function appFile({ parts }: Machine, app: string, path: string): Uint8Array {
  return parts.files.ofApp(app).readFile(path);
}

function describeApp(machine: Machine, summary: AppSummary): AppOnBoard {
  const app = machine.apps.named(summary.name);
  const { program } = app;
  return {
    ...summary,
    dialect: program.app.dialect,
    capabilities: program.app.manifest.capabilities,
    imports: describeImports(app),
    remedies: Object.fromEntries(
      [...program.explained].map((each) => [each, remedyFor(program.app, machine, [each])]),
    ),
  };
}

function describeImports({ program, meter }: InstalledApp): ImportStatus[] {
  // A module may import one function any number of times.
  const counts = new Map<HostFunction, { allowed: number; instead: number }>();
  for (const [at, { binding }] of program.imports.entries()) {
    if (!binding) continue;
    const count = counts.get(binding.host) ?? { allowed: 0, instead: 0 };
    count.allowed += (meter.calls[at] ?? 0) - (meter.denied[at] ?? 0);
    count.instead += meter.callsInstead[at] ?? 0;
    counts.set(binding.host, count);
  }
  return [...counts].flatMap(([{ name, family, needs, needsInstead }, { allowed, instead }]) => [
    { name, family, needs, allowedCalls: allowed - instead },
    ...(needsInstead
      ? [{ name, family, needs: [needsInstead.capability], allowedCalls: instead }]
      : []),
  ]);
}
