import { writeUtf8 } from "../../support/bytes.ts";
import { usable } from "../arguments.ts";
import { family } from "../define.ts";
import { i32, looseBytesOut } from "../params.ts";
import { sharedUse } from "../shared-use.ts";
import { writeRecords } from "./records.ts";

const scan = family("ble", { needs: "ble.scan", since: "console" });

const REPORT_BYTES = 59;
const MAX_NAME_BYTES = 19;

const scannerOf = sharedUse(
  (board) => board.ble.scanner,
  (scanner) => scanner.stop(),
);

export const BLE_SCAN = [
  scan({
    name: "ble_scan_start",
    doc: "Starts listening for advertisers. Active and passive scans find the same.",
    params: { active: i32 },
    run: (context) => scannerOf(context).start(),
  }),
  scan({
    name: "ble_scan_stop",
    doc: "Stops listening.",
    params: {},
    run: (context) => scannerOf(context).stop(),
  }),
  scan({
    name: "ble_scan_pop",
    doc:
      "Returns 0, or 1 and writes address[6] (low byte first), i8 RSSI, name[20], u8 length and " +
      "data[31]. Each advertiser is reported every 100 ms.",
    params: { buf: looseBytesOut("len") },
    roles: { buf: "source" },
    errors: { EINVAL: "the buffer is under 59 bytes", EFAULT: "it is outside memory" },
    run(context, { buf }) {
      const target = usable(buf, REPORT_BYTES);
      const heard = scannerOf(context).next();
      if (!heard) return 0;
      return writeRecords(
        target,
        REPORT_BYTES,
        [heard],
        (record, { address, rssi, name, data }) => {
          record.set([...address.toReversed(), rssi]);
          writeUtf8(record.subarray(7, 7 + MAX_NAME_BYTES), name);
          record.set([data.length, ...data], 27);
        },
      );
    },
  }),
];
