import { MAX_APP_BYTES } from "../manifest/module-file.ts";
import { AkiraError } from "../support/errors.ts";
import { MAX_JSON_BYTES } from "../support/json.ts";
import { formatBytes } from "../support/units.ts";

/** Throws for a dropped app that is too large, before it is read. */
export function checkDeliverySize(file: string, appBytes: number, sidecarBytes: number): void {
  if (appBytes <= MAX_APP_BYTES && sidecarBytes <= MAX_JSON_BYTES) return;
  throw new AkiraError(
    `${file} is too large`,
    `An app takes up to ${formatBytes(MAX_APP_BYTES)}, and its manifest ${formatBytes(MAX_JSON_BYTES)}.`,
  );
}
