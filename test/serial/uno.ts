import { spawn } from "node:child_process";
import { once } from "node:events";
import { packagePath } from "../../node/package.ts";
import { type FirmataVersion, firmataImage } from "./firmata-image.ts";
import { openPty } from "./pty.ts";

export interface Look {
  /** Each `Low`, `High`, `Input` or `InputPullUp`. */
  readonly pins: readonly string[];
  /** Since the last look: how often the LED was lit, and what came down the wire, in hex. */
  readonly blinks: number;
  readonly heard: string;
}

export interface Uno {
  readonly path: string;
  look(): Promise<Look>;
  unplug(): Promise<void>;
}

/** The board of `atmega.ts` on a serial port, once its firmware has started. */
export async function plugInUno(version?: FirmataVersion, at?: string): Promise<Uno> {
  const image = firmataImage(version);
  const pty = await openPty(at);
  const chip = spawn(process.execPath, ["--import", "tsx", "test/serial/atmega.ts", image], {
    cwd: packagePath("."),
    stdio: [pty.socat.stdout, pty.socat.stdin, "inherit", "ipc"],
  });
  await once(chip, "message");
  return {
    path: pty.path,
    async look() {
      chip.send("look");
      return (await once(chip, "message"))[0];
    },
    async unplug() {
      chip.kill("SIGKILL");
      await pty.unplug();
    },
  };
}
