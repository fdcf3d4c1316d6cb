import { formatAddress } from "../../devices/sim/payload.ts";
import { WIFI_CHANNELS, WIFI_SECURITY, type WifiNetwork } from "../../devices/sim/radios/wifi.ts";
import { fromHex, viewOf, writeUtf8 } from "../../support/bytes.ts";
import { usable, within } from "../arguments.ts";
import type { Context } from "../context.ts";
import { family } from "../define.ts";
import { bytesOut, i32, looseBytesOut, structIn } from "../params.ts";
import { sleep } from "../wait.ts";
import { writeRecords } from "./records.ts";

const wifi = family("wifi", { needs: "rf.transceive", since: "1.6.5" });

const SCAN_MICROS = WIFI_CHANNELS * 120_000;
const SILENT_DBM = -128;
const MAX_ACCESS_POINTS = 64;
const [ACCESS_POINT_BYTES, CLIENT_BYTES] = [48, 7];

function inRange({ app, board }: Context): readonly WifiNetwork[] {
  const { networks } = board.wifi;
  if (networks.length === 0) {
    app.warn(
      "part-absent",
      "No Wi-Fi network is in range",
      "Send the wifi part {networks: [{ssid: 'home'}]}.",
    );
  }
  return networks;
}

function addressBytes(address: string): Uint8Array {
  return fromHex(address.replaceAll(":", ""));
}

export const WIFI = [
  wifi({
    name: "wifi_scan_rssi",
    doc: "Scans for 1.68 s, writes the strongest signal on each channel (-128: none), and returns 14.",
    params: { buf: looseBytesOut("buf_len") },
    roles: { buf: "source" },
    errors: { EINVAL: "the buffer is under 14 bytes", EFAULT: "it is outside memory" },
    run(context, { buf }) {
      const levels = viewOf(usable(buf, WIFI_CHANNELS).fill(SILENT_DBM, 0, WIFI_CHANNELS));
      for (const { channel, rssi } of inRange(context)) {
        levels.setInt8(channel - 1, Math.max(levels.getInt8(channel - 1), rssi));
      }
      return sleep(context.clock, SCAN_MICROS, WIFI_CHANNELS);
    },
  }),
  wifi({
    name: "wifi_scan_aps",
    doc:
      "Scans for 1.68 s and returns how many records it wrote, up to 64 of 48 bytes: SSID[33], " +
      "BSSID[6], u8 channel, i8 RSSI, u8 security, 2 of padding, u32 uptime in ms.",
    params: { buf: bytesOut("buf_len") },
    roles: { buf: "source" },
    errors: { EINVAL: "the buffer is under 48 bytes" },
    run(context, { buf }) {
      usable(buf, ACCESS_POINT_BYTES);
      const seenMs = (context.uptime() + SCAN_MICROS) / 1000;
      const found = inRange(context).slice(0, MAX_ACCESS_POINTS);
      const count = writeRecords(buf, ACCESS_POINT_BYTES, found, (record, network) => {
        writeUtf8(record, network.ssid);
        record.set(addressBytes(network.bssid), 33);
        record.set([network.channel, network.rssi, WIFI_SECURITY.indexOf(network.security)], 39);
        viewOf(record).setUint32(44, seenMs, true);
      });
      return sleep(context.clock, SCAN_MICROS, count);
    },
  }),
  wifi({
    name: "wifi_scan_clients",
    since: "console",
    needs: "wifi.inject",
    doc: "Listens, and returns how many of a network's clients it wrote: MAC[6] and i8 RSSI each.",
    params: { bssid: structIn(6), buf: bytesOut("buf_len"), channel: i32, timeout_ms: i32 },
    roles: { buf: "source" },
    errors: { EINVAL: "a channel outside 1 to 14, or a buffer under 7 bytes" },
    run(context, { bssid, buf, channel, timeout_ms }) {
      usable(buf, CLIENT_BYTES);
      within(channel, 1, WIFI_CHANNELS);
      const clients = inRange(context)
        .filter((each) => each.bssid === formatAddress(bssid) && each.channel === channel)
        .flatMap((network) => network.clients);
      const count = writeRecords(buf, CLIENT_BYTES, clients, (record, { mac, rssi }) =>
        record.set([...addressBytes(mac), rssi]),
      );
      const windowMs = timeout_ms > 0 ? Math.max(timeout_ms, 1000) : 4000;
      return sleep(context.clock, windowMs * 1000, count);
    },
  }),
];
