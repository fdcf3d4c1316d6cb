/** Debian's Firefox, which Playwright cannot drive, over WebDriver BiDi. */
import { once } from "node:events";
import { onTestFinished } from "vitest";
import { WebSocket } from "ws";
import { scratch, startProgram } from "./cli.ts";
import { program } from "./needs.ts";

export const FIREFOX = program("firefox-esr");

/** It would otherwise ask its maker's servers for settings and updates. */
const OFFLINE = `user_pref("network.proxy.type", 1);
user_pref("network.dns.disabled", true);
user_pref("services.settings.server", "data:,");`;

/** A tab, which is closed with its browser when the test ends. */
export async function openFirefox() {
  const profile = scratch({ "user.js": OFFLINE });
  const args = ["--headless", "--no-remote", "--profile", profile, "--remote-debugging-port", "0"];
  const browser = startProgram(FIREFOX, args, { env: { HOME: profile } });
  const [address] = await browser.printed(/ws:\/\/127\.0\.0\.1:\d+/);
  const socket = new WebSocket(`${address}/session`);
  await once(socket, "open");
  socket.on("message", (data) => {
    const message = JSON.parse(data);
    socket.emit(`reply ${message.id}`, message);
  });
  let lastId = 0;
  async function ask(method, params = {}) {
    socket.send(JSON.stringify({ id: ++lastId, method, params }));
    const [{ result, message }] = await once(socket, `reply ${lastId}`);
    if (!result || result.exceptionDetails)
      throw new Error(message ?? result.exceptionDetails.text);
    return result;
  }
  await ask("session.new", { capabilities: {} });
  onTestFinished(async () => {
    await ask("browser.close");
    await browser.finished;
  });
  const { context } = await ask("browsingContext.create", { type: "tab" });
  return {
    goto: (url) => ask("browsingContext.navigate", { context, url, wait: "complete" }),
    async evaluate(expression) {
      return (await ask("script.evaluate", { expression, target: { context }, awaitPromise: true }))
        .result.value;
    },
  };
}
