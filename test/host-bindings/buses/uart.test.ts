import { expect, test } from "vitest";
import { launched } from "../../support/guest.ts";
import { FAILS, received, recorded, sized } from "../../support/parts.ts";
import { puppet, puppetApp, puppetOn } from "../../support/puppet.ts";

test("what the far end sends waits for the port, and then arrives at the baud rate", async () => {
  const app = await puppet(["uart"]);
  await app.device.send("uart", { port: 1, data: "$GPGGA,123519" });
  await app.device.advance("1s");
  expect(await app.call("uart_open", 1, 100)).toBe(1);
  await app.device.advance("620ms");
  expect(await received(app, "uart_read", [1])).toBe("$GPGGA");
  await app.device.advance("1s");
  expect(await received(app, "uart_read", [1])).toBe(",123519");
  expect(await received(app, "uart_read", [1])).toBe("");
});

test("an app that reads too slowly keeps 256 bytes and loses the rest", async () => {
  const app = await puppet(["uart"]);
  await app.call("uart_open", 0, 115_200);
  await app.device.send("uart", { data: "a".repeat(256) + "b".repeat(44) });
  await app.device.advance("1s");
  expect(await received(app, "uart_read", [0], [], 1000)).toBe("a".repeat(256));
  expect((await app.device.inspect("uart"))[0]).toMatchObject({ baud: 115_200, overruns: 44 });
});

test("the far end answers requests in order, however the writes split them", async () => {
  const app = await puppet(["uart"]);
  const written = recorded(app.device, "uart");
  const replies = [
    { when: "AT+ID\r", send: "42;" },
    { when: "AT\r", send: "OK;" },
    { when: "SLOW", send: { hex: "21" }, after: "1s" },
  ];
  await app.device.send("uart", { replies });
  await app.call("uart_open", 0, 115_200);
  expect(await app.call("uart_write", 0, ...sized("SLOW AT\rAT+"))).toBe(11);
  await app.call("uart_write", 0, ...sized("ID\rAT\r"));
  await app.device.advance("100ms");
  expect(await received(app, "uart_read", [0])).toBe("OK;42;OK;");
  await app.device.advance("1s");
  expect(await received(app, "uart_read", [0])).toBe("!");
  expect(written.map(({ text }) => text)).toEqual(["SLOW AT\rAT+", "ID\rAT\r"]);
});

test("a write with thousands of requests gets a warning for those that go unanswered", async () => {
  const app = await puppet(["uart"]);
  await app.device.send("uart", { replies: [{ when: "A", send: "k" }] });
  await app.call("uart_open", 0, 115_200);
  await app.call("uart_write", 0, ...sized("A".repeat(4096)));
  expect((await app.device.report()).warnings).toEqual([]);
  await app.call("uart_write", 0, ...sized("A".repeat(4097)));
  expect((await app.device.report()).warnings).toEqual([
    expect.stringMatching(/only 4096 requests/),
  ]);
});

test("a loopback wire returns what was written", async () => {
  const app = await puppet(["uart"]);
  await app.device.send("uart", { loopback: true });
  await app.call("uart_open", 0, 115_200);
  await app.call("uart_write", 0, ...sized("echo"));
  await app.device.advance("5ms");
  expect(await received(app, "uart_read", [0])).toBe("echo");
});

test("a port and a PWM channel belong to one app, until it ends", async () => {
  const device = await launched(["a", "b"].map((name) => puppetApp(["uart", "pwm"], { name })));
  const [a, b] = [puppetOn(device, "a"), puppetOn(device, "b")];
  expect(await a.call("uart_open", 2, 9600)).toBe(FAILS.EINVAL);
  expect(await a.call("uart_open", 0, 0)).toBe(FAILS.EINVAL);
  expect(await a.call("uart_close", 0)).toBe(FAILS.EBADF);
  await a.call("uart_open", 0, 9600);
  await a.call("pwm_set", 0, 440, 50);
  expect(await a.call("uart_write", 0, "x", 0)).toBe(FAILS.EINVAL);
  expect(await b.call("uart_open", 0, 9600)).toBe(FAILS.EBUSY);
  expect(await b.call("uart_write", 0, "x", 1)).toBe(FAILS.EPERM);
  expect(await b.call("pwm_set", 0, 880, 50)).toBe(FAILS.EBUSY);
  expect(await b.call("pwm_disable", 0)).toBe(FAILS.EPERM);
  await device.apps.stop("a");
  expect((await device.inspect("pwm"))[0]).toEqual({ channel: 0, hertz: 0, duty: 0 });
  expect(await b.call("uart_open", 0, 9600)).toBe(0);
  expect(await b.call("uart_close", 0)).toBe(0);
  expect(await b.call("uart_write", 0, "x", 1)).toBe(FAILS.EBADF);
});
