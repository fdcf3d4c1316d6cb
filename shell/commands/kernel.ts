import { type Call, type Command, Failure } from "../command.ts";
import { RELEASE } from "../system.ts";
import { heapUse, threads } from "./sys.ts";

function sleep({ wait }: Call, millis: string): Promise<void> {
  if (!/^\d{1,10}$/.test(millis)) throw new Failure("Unable to parse input (err -22)");
  return wait(Number(millis));
}

async function heap({ device, print }: Call): Promise<void> {
  const { used, free } = await heapUse(device);
  print(`free:           ${free}`, `allocated:      ${used}`);
}

export const kernel: Command = {
  help: "Kernel commands",
  subcommands: {
    heap: { help: "System heap usage statistics.", run: heap },
    reboot: { help: "Reboot [cold|warm].", takes: [0, 1], run: ({ device }) => device.reboot() },
    sleep: { help: "Let time pass <ms>", stockHelp: "ms", takes: [1, 1], run: sleep },
    threads: { help: "List threads.", only: "docs", run: threads },
    uptime: {
      help: "Kernel uptime.",
      run: async ({ device, print }) => print(`Uptime: ${await device.os.uptimeMillis()} ms`),
    },
    version: {
      help: "Kernel version.",
      run: ({ print }) => print(`Zephyr version ${RELEASE.zephyr}`),
    },
  },
};
