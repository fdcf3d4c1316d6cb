import { expect, onTestFinished, test } from "vitest";
import { launch } from "../../index.ts";

test("an app is launched by its file: URL", async () => {
  const device = await launch(new URL("../../examples/hello/hello.wat", import.meta.url));
  onTestFinished(() => device.close());
  await device.run();
  expect(device.logs).toEqual(["Hello, AkiraOS!"]);
});

test.each([[undefined], [new Uint8Array(8)], [new URL("data:,app")]])(
  "launching %o is refused with what to give instead",
  async (given) => {
    await expect(launch(given)).rejects.toThrow(/must be a path, a file: URL or an App/);
  },
);
