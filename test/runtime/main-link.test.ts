import { MessageChannel } from "node:worker_threads";
import { expect, onTestFinished, test, vi } from "vitest";
import { MainLink } from "../../runtime/kernel/main-link.ts";
import { createSignals, SIGNAL } from "../../runtime/threads/protocol.ts";

test("a close that comes just as the kernel looks for a request does not leave it asleep", () => {
  const signals = createSignals();
  const { port1: port } = new MessageChannel();
  const link = new MainLink({ signals, port });
  const wait = vi.spyOn(Atomics, "wait").mockReturnValue("timed-out");
  onTestFinished(() => wait.mockRestore());
  signals[SIGNAL.close] = 1;
  signals[SIGNAL.doorbell] = 1;
  expect(link.takeRequest()).toBeUndefined();
  link.sleep(Number.POSITIVE_INFINITY);
  expect(wait).not.toHaveBeenCalled();
  port.close();
});
