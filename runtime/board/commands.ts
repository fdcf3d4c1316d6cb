import type { Part } from "../../devices/context.ts";
import type { AppSummary } from "../../host-bindings/context.ts";
import type { App } from "../../manifest/types.ts";
import { AkiraError } from "../../support/errors.ts";
import { suggest } from "../../support/nearest.ts";
import type { InstallOptions } from "../setup.ts";
import type { Machine } from "./machine.ts";
import { OPERATIONS, type OperationName } from "./operations/index.ts";

/** What its users can ask of one board. Arguments and results are plain data. */
export class Commands {
  constructor(private readonly machine: Machine) {}

  /** The one way in for the outside world, so that a recording of these events repeats a run. */
  send(part: string, input: unknown): unknown {
    try {
      const reply = this.part(part, "accept").accept?.(input as never);
      this.machine.emit({ type: "input", part, input });
      return reply;
    } catch (error) {
      // A scenario or a shell line can give anything at all, and a part trusts its input's shape.
      if (!(error instanceof TypeError)) throw error;
      throw new AkiraError(
        `The part '${part}' cannot take this input: ${error.message}`,
        "Give the keys that the manual lists for it.",
      );
    }
  }

  inspect(part: string): unknown {
    return this.part(part, "state").state?.();
  }

  operate(name: OperationName, args: readonly unknown[]): unknown {
    return Reflect.apply(OPERATIONS[name], undefined, [this.machine, ...args]);
  }

  pause(): void {
    this.machine.scheduler.finish("paused");
  }

  /** How many times faster than the wall clock paced or real time runs. */
  setSpeed(speed: number): void {
    this.machine.scheduler.pacer.setSpeed(speed);
  }

  reboot(): void {
    this.machine.apps.forgetStarts();
    this.machine.reboot("requested");
  }

  failAllocations(fail: boolean): void {
    this.machine.allocationsFail = fail;
  }

  listApps(): AppSummary[] {
    return this.machine.apps.list();
  }

  install(app: App, options?: InstallOptions): number {
    return this.machine.apps.install(app, options);
  }

  runOnce(app: App, name: string): void {
    this.machine.apps.runOnce(app, name);
  }

  uninstall(name: string): void {
    this.machine.apps.uninstall(name);
  }

  start(name: string): void {
    this.machine.apps.forgetStarts();
    this.machine.apps.start(name);
  }

  stop(name: string): void {
    this.machine.apps.stop(name);
  }

  restart(name: string): void {
    this.machine.apps.forgetStarts();
    this.machine.apps.restart(name);
  }

  setAutoRestart(name: string, enabled: boolean): void {
    this.machine.apps.setAutoRestart(name, enabled);
  }

  readMemory(app: string, address: number, length: number): Uint8Array {
    return this.memoryOf(app, address, length).slice();
  }

  writeMemory(app: string, address: number, bytes: Uint8Array): void {
    this.memoryOf(app, address, bytes.length).set(bytes);
  }

  private memoryOf(app: string, address: number, length: number): Uint8Array {
    const bytes = this.machine.apps.named(app).task?.memory.tryBytes(address, length);
    if (bytes) return bytes;
    throw new AkiraError(`'${app}' is not running, or has no memory at ${address}`);
  }

  private part(name: string, method: "accept" | "state"): Part {
    const parts = new Map<string, Part>(Object.entries(this.machine.parts));
    const part = parts.get(name);
    if (part?.[method]) return part;
    const able = [...parts].filter(([, each]) => each[method]).map(([each]) => each);
    const what = method === "accept" ? "takes input" : "can be inspected";
    throw new AkiraError(`The board has no part '${name}' that ${what}`, suggest(name, able));
  }
}
