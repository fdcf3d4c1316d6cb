import type { Platform } from "../runtime/platform.ts";
import { V8_COMPILER } from "./compiler.ts";
import { NODE_CRYPTOGRAPHY } from "./crypto/cryptography.ts";
import { NODE_EVENT_LOOP } from "./event-loop.ts";
import { writeFileAtomic } from "./files.ts";
import { loadProvider } from "./load-provider.ts";
import { openDataFolder } from "./storage/data-folder.ts";

/** The runtime's platform on Node. Sockets, MQTT and serial ports load on first use. */
export const NODE: Platform = {
  eventLoop: NODE_EVENT_LOOP,
  cryptography: NODE_CRYPTOGRAPHY,
  compiler: V8_COMPILER,
  services: {
    sockets: async (context) => new (await import("./net/socket-service.ts")).RealSockets(context),
    mqtt: async (context) => new (await import("./net/mqtt-client.ts")).MqttClientService(context),
    serial: async (context) => new (await import("./serial/attach.ts")).SerialPorts(context),
  },
  openStorage: openDataFolder,
  loadProvider,
  writeFile: writeFileAtomic,
};
