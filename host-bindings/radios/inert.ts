import { WIFI_CHANNELS } from "../../devices/sim/radios/wifi.ts";
import { clamp } from "../../support/clamp.ts";
import { within } from "../arguments.ts";
import type { Context } from "../context.ts";
import { family } from "../define.ts";
import { address, cString, i32, structIn, u32 } from "../params.ts";
import { sleep } from "../wait.ts";
import { chosenRadio, NO_CHIP } from "./rf-access.ts";

/** Calls that would disturb other people's radios. They reach no hardware and make no frames. */
const INERT = { fidelity: "inert", since: "console" } as const;
const rf = family("rf", { ...INERT, needs: "rf.transceive" });
const ble = family("ble", { ...INERT, needs: "ble.spam" });
const wifi = family("wifi", { ...INERT, needs: "wifi.inject" });

const VICTIM = { bssid: structIn(6), client_mac: structIn(6), channel: i32 };
const MIN_DEAUTH_GAP_MS = 10;

function withhold({ app }: Context, what: string): void {
  app.warn(
    "not-transmitted",
    `${what} would disturb other people's radios, so nothing is transmitted`,
  );
}

function carrier(context: Context): void {
  chosenRadio(context);
  withhold(context, "A continuous carrier");
}

export const INERT_CALLS = [
  rf({
    name: "rf_tx_cw_start",
    doc: "Would key a continuous carrier. Nothing is transmitted.",
    params: {},
    errors: { ENOSYS: NO_CHIP },
    run: carrier,
  }),
  rf({
    name: "rf_tx_cw_stop",
    doc: "Would stop the carrier.",
    params: {},
    errors: { ENOSYS: NO_CHIP },
    run: carrier,
  }),
  rf({
    name: "rf_tx_cw_set_freq",
    doc: "Would move the carrier. Nothing is transmitted.",
    params: { freq_hz: u32 },
    errors: { ENOSYS: NO_CHIP },
    run: carrier,
  }),
  ble({
    name: "ble_spam_start",
    doc: "Would flood nearby devices with advertisements. Nothing is transmitted.",
    params: { preset: i32 },
    errors: { EINVAL: "a preset outside 0 to 3" },
    run(context, { preset }) {
      within(preset, 0, 3);
      withhold(context, "BLE spam");
    },
  }),
  ble({
    name: "ble_spam_stop",
    doc: "Would stop the flood.",
    params: {},
    run: () => 0,
  }),
  ble({
    name: "ble_spam_packet_count",
    doc: "The advertisements sent, which is always 0.",
    params: {},
    run: () => 0,
  }),
  wifi({
    name: "wifi_deauth",
    since: "1.6.5",
    doc: "Would disconnect a client. Takes as long, and returns the frames sent, which is 0.",
    params: { ...VICTIM, count: i32, interval_ms: i32 },
    errors: { EINVAL: "a channel outside 1 to 14, or a count outside 1 to 9999" },
    run(context, { channel, count, interval_ms }) {
      within(channel, 1, WIFI_CHANNELS);
      within(count, 1, 9999);
      withhold(context, "Wi-Fi deauthentication");
      const gap = clamp(interval_ms, MIN_DEAUTH_GAP_MS, 60_000);
      return sleep(context.clock, count * gap * 1000);
    },
  }),
  wifi({
    name: "wifi_capture_pmkid",
    doc: "Would force a handshake and record it. Waits out the timeout and returns 0, for none.",
    params: { ...VICTIM, ssid: cString, result: address, timeout_ms: i32 },
    roles: { result: "source" },
    errors: { EINVAL: "a channel outside 1 to 14" },
    run(context, { channel, timeout_ms }) {
      within(channel, 1, WIFI_CHANNELS);
      withhold(context, "Forcing a Wi-Fi handshake");
      return sleep(context.clock, Math.max(timeout_ms, 0) * 1000);
    },
  }),
];
