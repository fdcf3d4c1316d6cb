/** A rewind in the served viewer, against a headless run that far. */
import { WebSocket } from "ws";
import { packagePath } from "../node/package.ts";
import { startViewer } from "../scripts/browser.ts";
import { type FromPage, SPEEDS, type Status, type ToPage } from "../viewer/protocol.ts";
import { AKIRA, median, type Row, runNode, type Suite } from "./measure.ts";

const NEON_RUN = packagePath("examples/neon-run/neon-run.wat");
const SECONDS = 600;
const RUNS = 3;

export const suite: Suite = async (): Promise<Row> => {
  const { url, akira } = await startViewer([NEON_RUN]);
  const socket = new WebSocket(`${url.replace("http", "ws")}socket`);
  const send = (message: FromPage): void => socket.send(JSON.stringify(message));
  const until = (holds: (status: Status) => boolean): Promise<void> =>
    new Promise((resolve, reject) => {
      socket.removeAllListeners("message").on("message", (data, isBinary) => {
        const message: ToPage | undefined = isBinary ? undefined : JSON.parse(String(data));
        send({
          type: "seen",
          what: !message || message.type === "same-frame" ? "frame" : "status",
        });
        if (message?.type === "refusal") reject(new Error(message.message));
        if (message?.type === "status" && holds(message)) resolve();
      });
    });
  try {
    await until(() => true);
    // Not under --fast, where the viewer has no profiler for the replay to carry.
    send({ type: "speed", speed: Math.max(...SPEEDS) });
    await until(({ micros }) => micros > SECONDS * 1e6);
    const [replays, runs]: [number[], number[]] = [[], []];
    for (let turn = 0; turn < RUNS; turn++) {
      // Each goal is earlier than the last, so each replay is from the start.
      const goal = SECONDS * 1e6 - turn;
      const started = performance.now();
      send({ type: "seek", micros: goal });
      await until(({ micros }) => micros === goal);
      replays.push(performance.now() - started);
      runs.push(runNode([AKIRA, "run", NEON_RUN, "--fast", "--for", `${SECONDS}s`]).millis);
    }
    const [millis, baseline] = [median(replays), median(runs)];
    return {
      name: "viewer: a rewind to ten minutes into Neon Run",
      measured: `${(millis / baseline).toFixed(2)}× \`--fast\` (${millis.toFixed(0)} / ${baseline.toFixed(0)} ms)`,
      target: "1×",
    };
  } finally {
    socket.terminate();
    akira.kill();
  }
};
