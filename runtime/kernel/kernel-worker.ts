/** What the kernel's Worker runs, as one bundle. It serves one run after another. */
import { parentPort } from "node:worker_threads";
import type { Opening } from "../threads/protocol.ts";
import { Kernel, type KernelHost } from "./kernel.ts";

export function serve(host: KernelHost): void {
  parentPort?.on("message", (opening: Opening) => void new Kernel(opening, host).run());
}
