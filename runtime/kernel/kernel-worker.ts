/** The entry of the kernel's Worker. It serves one run after another. */
import { parentPort } from "node:worker_threads";
import type { Opening } from "../threads/protocol.ts";
import { Kernel } from "./kernel.ts";

parentPort?.on("message", (opening: Opening) => void new Kernel(opening).run());
