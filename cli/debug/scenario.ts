import { describeFailure } from "../../scenario/failure-text.ts";
import { loadScenario } from "../../scenario/format/load.ts";
import type { Overrides } from "../../scenario/format/scenario.ts";
import { printable } from "../../support/text.ts";
import { EXIT, type ExitCode } from "../command.ts";
import { interruption } from "../run/interruption.ts";
import { paint, print, warnAbout } from "../terminal.ts";
import { chooseApp } from "./choose-app.ts";
import { ScenarioRuns } from "./scenario-runs.ts";
import { DebugSession, type SessionOptions } from "./session.ts";
import type { DeviceView } from "./view.ts";

export interface ScenarioFlags extends Overrides {
  readonly app?: string;
  readonly trace?: boolean;
  readonly view?: boolean;
  readonly open?: boolean;
}

export async function debugScenario(
  file: string,
  flags: ScenarioFlags,
  options: SessionOptions,
): Promise<ExitCode> {
  const scenario = await loadScenario(file, flags);
  for (const app of new Set(scenario.boards.flatMap(({ apps }) => apps))) warnAbout(app.warnings);
  const { app, board } = chooseApp(scenario.boards, flags.app);
  const session = new DebugSession(app, { ...options, isBounded: true });
  const boards = scenario.boards.map((plan, index) =>
    index === board ? { ...plan, instruments: [session.debugger] } : plan,
  );
  const view = flags.view || flags.open ? await openView(flags) : undefined;
  const runs = new ScenarioRuns(
    { ...scenario, boards },
    { board, session, view, trace: flags.trace },
  );
  session.debugger.repeater = runs;

  async function play(): Promise<ExitCode> {
    const { name, failure, warnings = [] } = await runs.play();
    print(`${failure ? paint("red", "FAIL") : paint("green", "ok  ")} ${printable(name)}`);
    if (failure) print(describeFailure(file, failure).replace(/^/gm, "     "));
    warnAbout(warnings);
    return failure ? EXIT.failed : EXIT.ok;
  }

  const interrupted = interruption().then(() => EXIT.interrupted);
  return session.oversee(() => Promise.race([play(), interrupted])).finally(() => view?.close());
}

async function openView(flags: ScenarioFlags): Promise<DeviceView> {
  return (await import("./view.ts")).DeviceView.open(flags);
}
