import type { Cryptography } from "../devices/cryptography.ts";
import type { Provider } from "../devices/provider.ts";
import type { Storage } from "../devices/storage.ts";
import type { Compiler } from "./load/compiler.ts";
import type { ServiceFactories } from "./outside/services.ts";
import type { EventLoop } from "./schedule/event-loop.ts";

export interface OpenStorage extends Storage {
  /** Releases the storage, so that another device can open it. */
  close(): void;
}

/** All that the runtime needs of the machine that it runs on. Node has one, and so has a page. */
export interface Platform {
  readonly eventLoop: EventLoop;
  readonly cryptography: Cryptography;
  readonly compiler: Compiler;
  readonly services: ServiceFactories;
  /** `name` is the `data` option. Throws an `AkiraError` if that storage is damaged or in use. */
  openStorage(name: string): OpenStorage;
  /** Returns a new instance of the module's default export, so that no two devices share state. */
  loadProvider(file: string): Promise<Provider>;
  writeFile(path: string, bytes: Uint8Array): void;
}
