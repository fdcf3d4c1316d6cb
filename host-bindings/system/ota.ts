import { DeviceError, ERRNO } from "../../devices/errno.ts";
import { OTA_STAGES, type Ota } from "../../devices/sim/system/ota.ts";
import type { Context } from "../context.ts";
import { family } from "../define.ts";
import { cString } from "../params.ts";
import { sleep, waitFor } from "../wait.ts";

const ota = family("ota", { needs: "ota.trigger", deniedIn: { "1.5.8": -13 } });

const URL_ERRORS = { EINVAL: "the URL is empty", EPROTO: "it does not start with https://" };

function offerAt({ app, board, firmware }: Context, url: string): ReturnType<Ota["available"]> {
  if (!url.startsWith("https://")) throw new DeviceError(url ? "EPROTO" : "EINVAL");
  if (firmware.features.includes("ota-fetch")) return board.ota.available(url);
  app.warn(
    "update-failed",
    `Firmware ${firmware.name} checks an update's URL, but never fetches from it`,
  );
  return undefined;
}

export const OTA = [
  ota({
    name: "ota_check",
    doc: "1 if the simulated server offers other firmware at this URL, else 0. Always 0 on 1.5.8.",
    params: { manifest_url: cString },
    roles: { manifest_url: "url" },
    errors: URL_ERRORS,
    run: (context, { manifest_url }) => (offerAt(context, manifest_url) ? 1 : 0),
  }),
  ota({
    name: "ota_fetch_and_apply",
    doc: "Waits while the offered firmware is staged for the next boot. With no offer, returns 0.",
    params: { manifest_url: cString },
    roles: { manifest_url: "url" },
    errors: { ...URL_ERRORS, EBUSY: "an update is under way", EIO: "the update failed" },
    run(context, { manifest_url }) {
      const offer = offerAt(context, manifest_url);
      if (!offer) return 0;
      const updater = context.board.ota;
      updater.begin(offer);
      return waitFor(context.clock, -1, 0, () => {
        if (updater.busy) return undefined;
        return updater.stage === "complete" ? 0 : -ERRNO.EIO;
      });
    },
  }),
  ota({
    name: "ota_get_state",
    doc: "0 idle, 1 in progress, 2 receiving, 3 validating, 4 installing, 5 complete or 6 error.",
    params: {},
    run: ({ board }) => OTA_STAGES.indexOf(board.ota.stage),
  }),
  ota({
    name: "ota_confirm",
    doc: "Keeps the running firmware, which the next reboot would otherwise undo.",
    params: {},
    run: ({ board }) => board.ota.confirm(),
  }),
  ota({
    name: "ota_rollback",
    doc: "Reboots into the firmware before the last update.",
    params: {},
    errors: { EIO: "there has been no update" },
    run({ board, clock }) {
      board.ota.rollBack();
      return sleep(clock, 0);
    },
  }),
];
