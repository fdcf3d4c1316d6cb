import { adc } from "./analog.ts";
import { BUTTONS } from "./buttons.ts";
import { change } from "./change.ts";
import type { StepKind } from "./define.ts";
import { EXPECT_CALLS } from "./expect-calls.ts";
import { expectChecksum } from "./expect-checksum.ts";
import { expectExit, expectTrap } from "./expect-end.ts";
import { expectOutputs } from "./expect-group.ts";
import { EXPECT_LOG } from "./expect-log.ts";
import { EXPECT_OUTPUT } from "./expect-output.ts";
import { expectScreen } from "./expect-screen.ts";
import { EXPECT_STATE } from "./expect-state.ts";
import { expectUsage } from "./expect-usage.ts";
import { fault } from "./faults.ts";
import { FILES } from "./files.ts";
import { LIFECYCLE } from "./lifecycle.ts";
import { PART_STEPS } from "./parts.ts";
import { PINS } from "./pins.ts";
import { SENSORS } from "./sensor.ts";
import { shell } from "./shell.ts";
import { touch } from "./touch.ts";
import { wait } from "./wait.ts";

/** Every step. The schema derives from this list. */
export const STEP_KINDS: readonly StepKind[] = [
  wait,
  ...SENSORS,
  ...BUTTONS,
  touch,
  ...PINS,
  adc,
  ...FILES,
  ...PART_STEPS,
  fault,
  shell,
  ...LIFECYCLE,
  change,
  ...EXPECT_LOG,
  expectScreen,
  expectChecksum,
  ...EXPECT_STATE,
  ...EXPECT_OUTPUT,
  expectOutputs,
  ...EXPECT_CALLS,
  expectUsage,
  expectExit,
  expectTrap,
];
