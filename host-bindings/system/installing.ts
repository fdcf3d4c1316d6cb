import { DeviceError } from "../../devices/errno.ts";
import type { Ota } from "../../devices/sim/system/ota.ts";
import { MAX_UNPACKED_BYTES } from "../../manifest/package.ts";
import { utf8Length } from "../../support/bytes.ts";
import { MAX_JSON_BYTES } from "../../support/json.ts";
import { usable, within } from "../arguments.ts";
import type { Context } from "../context.ts";
import { family } from "../define.ts";
import { writeCString } from "../memory.ts";
import { bytesOut, cString, looseBytesOut } from "../params.ts";

const control = family("app", { needs: "app.control" });

const APPS_FOLDER = "apps";
/** This delay lets the calling app see that its request was accepted. */
const UPDATE_DELAY_MICROS = 200_000;

const CARD_ERRORS = {
  ENODEV: "there is no card",
  ENOENT: "no such file",
  EINVAL: "a bad name, or the file is not an app",
  EFBIG: "it is over the board's app size",
  ENOMEM: "the board holds no more apps",
};

function readFromCard({ board }: Context, name: string): [wasm: Uint8Array, sidecar?: Uint8Array] {
  if (!/^[\w-][\w.-]{0,30}$/.test(name)) throw new DeviceError("EINVAL");
  const card = board.sd.mount();
  const [module, sidecar] = [`${APPS_FOLDER}/${name}.wasm`, `${APPS_FOLDER}/${name}.json`];
  // A package may be larger than its app, so the app's own size is checked once it is read.
  const largest = Math.max(board.hardware.memory.appSize, MAX_UNPACKED_BYTES);
  within(card.stat(module)?.size ?? 0, 0, largest, "EFBIG");
  within(card.stat(sidecar)?.size ?? 0, 0, MAX_JSON_BYTES);
  const manifest = card.stat(sidecar) && card.readFile(sidecar);
  return [card.readFile(module), manifest];
}

function updateFor({ app, board }: Context): Ota["appOffer"] {
  const offer = board.ota.appOffer;
  return offer?.name === app.name && offer.version !== app.manifest.version ? offer : null;
}

export const INSTALLING = [
  control({
    name: "sd_scan_wasm",
    deniedIn: { "1.5.8": -13 },
    doc: "Lists the card's apps/*.wasm by line, as many as fit with a NUL, and returns the count.",
    params: { buf: bytesOut("buf_len") },
    roles: { buf: "source" },
    errors: { ENODEV: "there is no card, or it has no apps folder", EINVAL: "there is no room" },
    run({ board }, { buf }) {
      usable(buf);
      const card = board.sd.mount();
      if (card.stat(APPS_FOLDER)?.kind !== "folder") throw new DeviceError("ENODEV");
      let [count, rest] = [0, buf];
      rest[0] = 0;
      for (const { name, kind } of card.list(APPS_FOLDER)) {
        if (kind !== "file" || !name.endsWith(".wasm")) continue;
        if (utf8Length(name) + 1 >= rest.length) break;
        rest = rest.subarray(writeCString(rest, `${name}\n`));
        count++;
      }
      return count;
    },
  }),
  control({
    name: "app_install_from_sd",
    deniedIn: { "1.5.8": -13 },
    doc: "Installs the card's apps/NAME.wasm, with NAME.json if it is there. Returns the app's id.",
    params: { name: cString },
    roles: { name: "app" },
    errors: { ...CARD_ERRORS, EBUSY: "it is the caller" },
    run(context, { name }) {
      if (name === context.app.name) throw new DeviceError("EBUSY");
      return context.apps.installBytes(name, ...readFromCard(context, name));
    },
  }),
  control({
    name: "app_run_from_sd",
    since: "console",
    denied: -13,
    doc: "Starts the card's apps/NAME.wasm, which is forgotten when it ends.",
    params: { name: cString },
    roles: { name: "app" },
    errors: {
      ...CARD_ERRORS,
      EEXIST: "an app of that name is installed",
      EBUSY: "it is running already, or the board runs no more apps",
    },
    run: (context, { name }) => context.apps.runBytes(name, ...readFromCard(context, name)),
  }),
  control({
    name: "app_check_update",
    since: "1.6.5",
    doc: "1, with the version written as a string, if another version of this app is offered. Else 0.",
    params: { ver_buf: looseBytesOut("buf_len") },
    errors: { EINVAL: "there is no room", EFAULT: "the buffer is outside memory" },
    run(context, { ver_buf }) {
      const update = updateFor(context);
      writeCString(usable(ver_buf), update?.version ?? "");
      return update ? 1 : 0;
    },
  }),
  control({
    name: "app_request_update",
    since: "1.6.5",
    doc: "Returns 0. After 200 ms the app is stopped, replaced by the offered version and started.",
    params: {},
    errors: { ENOENT: "no update is offered" },
    run(context) {
      const { app, apps, board, clock } = context;
      const update = updateFor(context);
      if (!update) throw new DeviceError("ENOENT");
      board.ota.appOffer = null;
      clock.at(clock.micros + UPDATE_DELAY_MICROS, () => {
        try {
          apps.installBytes(update.name, update.data);
          apps.start(update.name);
        } catch (error) {
          if (!(error instanceof DeviceError)) throw error;
          app.warn("update-failed", `The update to ${update.version} failed: ${error.message}`);
        }
      });
    },
  }),
];
