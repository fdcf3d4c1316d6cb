import type { Device } from "../../runtime/device.ts";
import { type Call, type Command, columns, Failure } from "../command.ts";
import { decimal } from "../numbers.ts";

const REBOOT_SECONDS = { usual: 3, most: 60 } as const;
const MAX_STRESS_SECONDS = 300;
const THREAD_WIDTHS = [16, 8, 8, 10];

/** Returns how much of the board's heap the running apps have allocated, in bytes. */
export async function heapUse(device: Device): Promise<{ used: number; free: number }> {
  const running = (await device.report()).apps.filter(({ outcome }) => outcome === "running");
  const used = running.reduce((sum, { memory }) => sum + memory.used, 0);
  return { used, free: Math.max(0, device.hardware.memory.heap - used) };
}

async function info({ device, print }: Call): Promise<void> {
  const millis = await device.os.uptimeMillis();
  const { used, free } = await heapUse(device);
  const running = (await device.apps.list()).filter(({ state }) => state === "RUNNING");
  const { temperature } = await device.inspect("sensors");
  print("", "=== ESP32 Gaming System Information ===");
  print(`Uptime: ${millis} ms (${(Math.floor(millis / 100) / 10).toFixed(1)} s)`);
  print(`Memory: ${used} used, ${free} free`, `Active threads: ${running.length + 1}`);
  print(`CPU usage: ${(await device.apps.areAtRest()) ? 0 : 100}%`);
  print(`Temperature: ${Math.trunc(temperature ?? 0)}°C`, "WiFi: Disconnected (Signal: 0%)");
}

export async function threads({ device, print }: Call): Promise<void> {
  print(
    "",
    "=== Thread Information ===",
    columns(THREAD_WIDTHS, "Name", "State", "Priority", "Stack"),
  );
  print("-".repeat(48), columns(THREAD_WIDTHS, "shell_uart", "pending", -1, 2048));
  for (const { name, state, manifest } of await device.apps.details()) {
    if (state === "RUNNING") print(columns(THREAD_WIDTHS, name, "ready", manifest.priority, 4096));
  }
}

/** The stress test only lets its duration pass. It puts no load on the board. */
function stress(call: Call, duration = "10", load = "50"): Promise<void> {
  const { print, wait } = call;
  const [seconds, percent] = [decimal(call, duration), decimal(call, load)];
  if (seconds < 0 || seconds > MAX_STRESS_SECONDS) {
    throw new Failure(`Maximum duration is ${MAX_STRESS_SECONDS} seconds`);
  }
  if (percent < 1 || percent > 100) throw new Failure("CPU load must be 1-100");
  print(`Starting stress test: ${seconds}s duration, ${percent}% CPU load`);
  return wait(seconds * 1000);
}

async function reboot(call: Call, delay?: string): Promise<void> {
  const { device, system, print, wait } = call;
  const asked = delay === undefined ? REBOOT_SECONDS.usual : decimal(call, delay) >>> 0;
  const seconds = Math.min(asked, REBOOT_SECONDS.most);
  print(`System will reboot in ${seconds} seconds...`, "Press Ctrl+C to abort");
  for (let left = seconds; left > 0; left--) {
    print(`Rebooting in ${left}...`);
    await wait(1000);
  }
  // In real time the clock is only brought up to date by a request.
  await system.device.os.uptimeMillis();
  system.log.write("wrn", "akira_shell", "System reboot requested via shell");
  await device.reboot();
}

export const sys: Command = {
  help: "System management commands",
  subcommands: {
    info: { help: "Show comprehensive system information", run: info },
    stress: { help: "Run CPU stress test [duration] [cpu_load%]", run: stress },
    threads: { help: "Show thread information", run: threads },
    reboot: { help: "Reboot system [delay_seconds]", run: reboot },
  },
};
