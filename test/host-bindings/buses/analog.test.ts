import { expect, test } from "vitest";
import { FAILS, recorded } from "../../support/parts.ts";
import { puppet } from "../../support/puppet.ts";

test.each(["latest", "1.5.8"])("each change of a PWM output is told, on %s", async (firmware) => {
  const app = await puppet(["pwm"], { firmware });
  const changes = recorded(app.device, "pwm");
  expect(await app.call("pwm_set", 3, 1000, 25)).toBe(0);
  await app.call("pwm_set", 3, 1000, 25);
  expect(await app.call("pwm_set", 4, 1000, 25)).toBe(FAILS.ENODEV);
  expect(await app.call("pwm_set", 0, 10_000_001, 25)).toBe(FAILS.EINVAL);
  expect(await app.call("pwm_set", 0, 1000, 101)).toBe(FAILS.EINVAL);
  await app.call("pwm_disable", 3);
  expect(changes).toMatchObject([
    { channel: 3, hertz: 1000, duty: 25 },
    { channel: 3, hertz: 0, duty: 0 },
  ]);
});

test("the ADC reads the voltage on four channels", async () => {
  const app = await puppet(["adc"]);
  await app.device.send("adc", { channel: 3, millivolts: 1100 });
  expect(await app.call("adc_read", 3)).toBe(1365);
  expect(await app.call("adc_read_mv", 3)).toBe(1100);
  expect(await app.call("adc_read", 4)).toBe(FAILS.EINVAL);
});
