import { DeviceError } from "../../devices/errno.ts";
import { LAST_PIN } from "../../devices/sim/console/gpio.ts";
import type { BatteryState } from "../../devices/sim/system/battery.ts";
import { POWER_MODES, type Power, WAKE_EDGES } from "../../devices/sim/system/power.ts";
import { viewOf } from "../../support/bytes.ts";
import { pick, usable, within } from "../arguments.ts";
import type { Context } from "../context.ts";
import { family } from "../define.ts";
import { bytesOut, i32, u32 } from "../params.ts";
import { sleep } from "../wait.ts";

const reading = family("power", { needs: "power.read", deniedIn: { "1.5.8": -13 } });
const control = family("power", { needs: "power.control", deniedIn: { "1.5.8": -13 } });
const wdt = family("wdt", { needs: "wdt" });

const STATUS_BYTES = 12;
const [CHARGING, LOW] = [1, 2];

const NO_BATTERY = { ENODEV: "the board has no battery" };

function battery({ board }: Context): BatteryState {
  const state = board.battery.state();
  if (!state.present) throw new DeviceError("ENODEV");
  return state;
}

function controls({ app, board }: Context): Power {
  if (board.power.isControlBuiltIn) return board.power;
  app.warn(
    "absent-on-device",
    "Power control works here, but a default build of the firmware answers it with -ENOTSUP",
    "Build the firmware with CONFIG_AKIRA_WASM_POWER_CONTROL=y and set hardware.imports.power-control.",
  );
  return board.power;
}

export const POWER = [
  reading({
    name: "power_get_mode",
    doc: "0 active, 1 idle, 2 light sleep, 3 deep sleep or 4 hibernate.",
    params: {},
    run: ({ board }) => POWER_MODES.indexOf(board.power.mode),
  }),
  reading({
    name: "power_get_battery_level",
    doc: "The charge, from 0 to 100.",
    params: {},
    errors: NO_BATTERY,
    run: (context) => battery(context).percent,
  }),
  reading({
    name: "power_get_battery_status",
    doc: "Writes u8 percent, u8 flags (1 charging, 2 low), 2 of padding, i32 mV and i32 mA.",
    params: { buf: bytesOut("buf_len") },
    errors: { ...NO_BATTERY, EINVAL: "the buffer is under 12 bytes" },
    run(context, { buf }) {
      const status = viewOf(usable(buf, STATUS_BYTES));
      const { percent, charging, low, millivolts, milliamps } = battery(context);
      buf.set([percent, (charging ? CHARGING : 0) | (low ? LOW : 0), 0, 0]);
      status.setInt32(4, millivolts, true);
      status.setInt32(8, milliamps, true);
    },
  }),
  control({
    name: "power_set_mode",
    doc:
      "Sets the mode. Light sleep stops every app and returns on waking; waking from deep sleep " +
      "or hibernation reboots the board.",
    params: { mode: i32 },
    errors: { EINVAL: "a mode outside 0 to 4" },
    run(context, { mode }) {
      controls(context).enter(pick(POWER_MODES, mode));
      return sleep(context.clock, 0);
    },
  }),
  control({
    name: "power_wake_on_gpio",
    doc: "Ends each later sleep when the pin is low (0), is high (1) or changes (2).",
    params: { pin: i32, edge: i32 },
    roles: { pin: "pin" },
    errors: { EINVAL: "no such pin or edge" },
    run(context, { pin, edge }) {
      controls(context).wakePins.set(within(pin, 0, LAST_PIN), pick(WAKE_EDGES, edge));
    },
  }),
  control({
    name: "power_wake_on_timer",
    doc: "Ends each later sleep after so many milliseconds.",
    params: { ms: u32 },
    errors: { EINVAL: "the time is 0" },
    run(context, { ms }) {
      controls(context).wakeAfterMs = within(ms, 1, Infinity);
    },
  }),
  control({
    name: "power_set_low_power",
    doc: "Records whether the firmware may save power when idle.",
    params: { enable: i32 },
    run(context, { enable }) {
      controls(context).lowPower = enable !== 0;
    },
  }),
  wdt({
    name: "wdt_pet",
    doc: "Feeds the watchdog, which the firmware also does by itself.",
    params: {},
    errors: { ENODEV: "the board has no watchdog" },
    run: ({ board }) => board.watchdog.pet(),
  }),
];
