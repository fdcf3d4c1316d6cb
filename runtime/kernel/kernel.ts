import { setImmediate } from "node:timers/promises";
import type { World } from "../../devices/wiring.ts";
import { Random } from "../../support/random.ts";
import type { Goal } from "../setup.ts";
import { packError } from "../threads/errors.ts";
import { BOARD_GAUGE, type BoardMeterData } from "../threads/meters.ts";
import { OPENING_ID, type Opening, type Request } from "../threads/protocol.ts";
import { Commands } from "./commands.ts";
import { loadProvider } from "./load-provider.ts";
import { Machine } from "./machine.ts";
import { MainLink } from "./main-link.ts";
import { Scheduler } from "./scheduler.ts";
import type { Task } from "./task.ts";

/** What the thread's entry does for the kernel. */
export interface KernelHost {
  /** Code that is compiled from V8's cache cannot use `import()` itself. */
  importModule(url: string): Promise<{ default?: unknown }>;
  onRunEnd(): void;
}

/** One run: some boards on one clock, served until the main thread closes it. */
export class Kernel {
  readonly link: MainLink;
  readonly scheduler: Scheduler;
  readonly world: World;
  private readonly machines: Machine[] = [];

  constructor(
    private readonly opening: Opening,
    private readonly host: KernelHost,
  ) {
    this.link = new MainLink(opening);
    this.scheduler = new Scheduler(opening.setup.time, this.link, {
      serve: () => this.serve(),
      isBusy: () => this.scheduler.tasks.length > 0 || this.machines.some(({ apps }) => apps.busy),
      publishTime: () => this.publishTime(),
    });
    this.world = { clock: this.scheduler.clock, random: new Random(opening.setup.seed) };
  }

  get isolates(): boolean {
    return this.opening.setup.isolate;
  }

  /** Whether an app that starts now may run on the kernel's own stack. */
  get hasRoomInline(): boolean {
    return !this.isolates && this.scheduler.tasks.length === 0;
  }

  async run(): Promise<void> {
    let failure: unknown;
    try {
      await this.open();
      this.link.post({ kind: "reply", id: OPENING_ID });
      while (!this.link.closing) {
        this.runUntilAnAppEnds();
        // The thread of an app that had to be terminated is only cleared up by the event loop.
        if (!this.link.closing) await setImmediate();
      }
    } catch (error) {
      failure = error;
    }
    this.close(failure);
  }

  /** Runs everything else, from inside a call that the app on this stack waits in. */
  runUntilTurnOf(task: Task): void {
    while (!task.ended) {
      if (this.link.closing) task.stop();
      const next = task.ended ? undefined : this.scheduler.step();
      if (next === task) return;
      next?.takeTurn();
    }
  }

  private publishTime(): void {
    for (const { gauges } of this.opening.meters) {
      gauges[BOARD_GAUGE.micros] = this.world.clock.micros;
    }
  }

  private async open(): Promise<void> {
    const { setup, meters } = this.opening;
    for (const [index, board] of setup.boards.entries()) {
      const { provider } = board.hardware;
      const amend = provider ? await loadProvider(provider, this.host) : undefined;
      const machine = new Machine(this, index, board, meters[index] as BoardMeterData, amend);
      this.machines.push(machine);
      machine.apps.provision(board.apps, board.installed);
    }
  }

  private runUntilAnAppEnds(): void {
    const { scheduler, link } = this;
    for (let most = 0; !link.closing && scheduler.tasks.length >= most; ) {
      most = scheduler.tasks.length;
      scheduler.step()?.takeTurn();
    }
  }

  private serve(): boolean {
    const request = this.link.takeRequest();
    if (!request) return false;
    const { id } = request;
    const reply = (value: unknown): void => this.link.post({ kind: "reply", id, value });
    try {
      if (request.command === "run") {
        this.scheduler.start(request.args[0] as Goal, request.board, reply);
      } else reply(this.execute(request));
    } catch (error) {
      this.link.post({ kind: "reply", id, error: packError(error) });
    }
    return true;
  }

  private execute({ board, command, args }: Request): unknown {
    const commands = new Commands(this.machines[board] as Machine);
    return Reflect.apply(commands[command as keyof Commands], commands, args);
  }

  private close(failure: unknown): void {
    let error = failure;
    this.publishTime();
    for (const machine of this.machines) {
      try {
        machine.shutDown();
      } catch (thrown) {
        error ??= thrown;
      }
    }
    this.host.onRunEnd();
    this.link.post({ kind: "closed", error: error === undefined ? undefined : packError(error) });
  }
}
