/** The entry of a thread that plays runs for `Jobs`. It answers each order in turn. */
import { parentPort, workerData } from "node:worker_threads";
import type { JobSetup } from "./jobs.ts";
import { type Order, Player } from "./player.ts";

const { keys, boards } = workerData as JobSetup;
const opened = Player.open(keys, boards);
let latest: Promise<unknown> = opened;

parentPort?.on("message", (order: Order) => {
  latest = latest.then(async () => {
    const played = await (await opened).play(order).catch(() => undefined);
    parentPort?.postMessage(played);
  });
});
