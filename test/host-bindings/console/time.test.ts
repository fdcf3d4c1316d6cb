import { expect, test } from "vitest";
import { FAILS, recorded, sized } from "../../support/parts.ts";
import { puppet } from "../../support/puppet.ts";

test("a stopwatch counts from its start, holds when stopped, and is gone once freed", async () => {
  const app = await puppet(["timer"]);
  const timer = await app.call("timer_create");
  const timeOf = async (...call) => [await app.call(...call), app.device.timeMs];
  await app.device.advance("1s");
  const [, started] = await timeOf("timer_start", timer);
  await app.device.advance("250ms");
  const [, stopped] = await timeOf("timer_stop", timer);
  await app.device.advance("1s");
  expect(await app.call("timer_elapsed", timer)).toBe(stopped - started);
  expect(await app.call("timer_free", timer)).toBe(0);
  expect(await app.call("timer_elapsed", timer)).toBe(FAILS.EINVAL);
});

test("the alarm is reported once, after its deadline", async () => {
  const app = await puppet(["rtc.read", "rtc.write"]);
  expect(await app.call("rtc_set_alarm", 0)).toBe(FAILS.EINVAL);
  expect(await app.call("rtc_set_alarm", 500)).toBe(0);
  await app.device.advance("490ms");
  expect(await app.call("rtc_alarm_fired")).toBe(0);
  await app.device.advance("10ms");
  expect([await app.call("rtc_alarm_fired"), await app.call("rtc_alarm_fired")]).toEqual([1, 0]);
});

test("get_time_ms counts past 32 bits", async () => {
  const app = await puppet([], { uptime: "60d" });
  expect(await app.call("akira_time.get_time_ms")).toBe(60 * 86_400_000);
});

test("both forms of log_debug log at that level", async () => {
  const app = await puppet();
  const lines = recorded(app.device, "log");
  await app.call("akira.log_debug", ...sized("one\0 and no more"));
  await app.call("akira_log.log_debug", "two");
  expect(lines).toMatchObject([
    { level: "debug", text: "one" },
    { level: "debug", text: "two" },
  ]);
});
