import { Socket } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { claimOwnPort } from "../../node/net/own-ports.ts";
import { RealSockets } from "../../node/net/socket-service.ts";
import { netPuppet } from "../support/net.ts";

const ADDRESSES = {
  "good.test": "192.0.2.1",
  "local.test": "127.0.0.1",
  "link.test": "169.254.0.1",
};
const OWN_PORT = 4321;

/** What is looked up and dialled for one connection. Both are stand-ins, so nothing leaves. */
async function attempt(host, port, allowNet) {
  const done = [];
  const internet = {
    async resolve(name) {
      done.push(`resolve ${name}`);
      return ADDRESSES[name];
    },
    async connect({ address }) {
      done.push(`dial ${address}`);
      const socket = new Socket();
      // With no connection it would never finish ending, and closing the device would wait for it.
      socket.destroySoon = () => socket.destroy();
      setImmediate(() => socket.emit("connect"));
      return socket;
    },
  };
  onTestFinished(claimOwnPort(OWN_PORT));
  const app = await netPuppet(["network.use"], {
    allowNet,
    services: { sockets: (link) => new RealSockets(link, internet) },
  });
  await app.call("net_connect", await app.call("net_open", 0), host, port);
  const [, , errno] = await app.event();
  return errno === 13 ? [...done, "refused"] : done;
}

test.each([
  ["127.8.0.1", 80, [], ["dial 127.8.0.1"]],
  ["LOCALHOST.", 80, [], ["dial 127.0.0.1"]],
  ["192.0.2.1", 80, [], ["refused"]],
  ["0.0.0.0", 80, [], ["refused"]],
  ["good.test", 80, [], ["refused"]],
  ["127.0.0.1.good.test", 80, [], ["refused"]],
  ["2130706433", 80, [], ["refused"]],
  ["good.test", 80, ["192.0.2.1"], ["refused"]],
  ["good.test", 81, ["good.test:80"], ["refused"]],
  ["Good.Test", 80, ["good.test:80"], ["resolve good.test", "dial 192.0.2.1"]],
  ["192.0.2.1", 81, ["192.0.2.1"], ["dial 192.0.2.1"]],
  ["link.test", 80, ["link.test"], ["resolve link.test", "refused"]],
  ["127.0.0.2", OWN_PORT, ["127.0.0.2"], ["refused"]],
  ["0.0.0.0", OWN_PORT, ["0.0.0.0"], ["refused"]],
  ["local.test", OWN_PORT, ["local.test"], ["resolve local.test", "refused"]],
  ["good.test", OWN_PORT, ["good.test"], ["resolve good.test", "dial 192.0.2.1"]],
])("%s:%i, allowing %j, leads to %j", async (host, port, allowNet, expected) => {
  expect(await attempt(host, port, allowNet)).toEqual(expected);
});

test("what is not a host is refused before the run", async () => {
  await expect(netPuppet([], { allowNet: ["https://good.test/"] })).rejects.toThrow(
    /not a host to allow/,
  );
});
