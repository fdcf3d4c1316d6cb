import type { Platform } from "../runtime/platform.ts";
import { AkiraError } from "../support/errors.ts";
import { NOBLE_CRYPTOGRAPHY } from "./cryptography.ts";
import { pageEventLoop } from "./event-loop.ts";
import { NoSockets } from "./no-sockets.ts";

function absent(what: string): () => never {
  return () => {
    throw new AkiraError(`A page has no ${what}`, "Use akira run.");
  };
}

/** Returns the runtime's platform in a page. The page supplies the provider, and each run's storage. */
export function pagePlatform(loadProvider: Platform["loadProvider"]): Platform {
  return {
    loadProvider,
    openStorage: absent("data folders"),
    eventLoop: pageEventLoop(),
    cryptography: NOBLE_CRYPTOGRAPHY,
    compiler: {},
    services: {
      sockets: (context) => new NoSockets(context),
      mqtt: absent("sockets to reach a broker"),
      serial: absent("serial ports"),
    },
    writeFile: absent("files to write"),
  };
}
