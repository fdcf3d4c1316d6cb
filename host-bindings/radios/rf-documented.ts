import type { Radio } from "../../devices/interfaces.ts";
import { MAX_PACKET_BYTES } from "../../devices/sim/radios/rf.ts";
import { andThen, type Eventual, type Eventually } from "../../support/eventually.ts";
import { copyInto, usable } from "../arguments.ts";
import type { Context } from "../context.ts";
import { DOCUMENTED, family, type HostResult } from "../define.ts";
import { bytesIn, bytesOut } from "../params.ts";
import { sleep } from "../wait.ts";
import { radioOf } from "./rf-access.ts";

const akira = family("rf", { ...DOCUMENTED, needs: "rf.transceive" });

/** The documents give Linux's number, not Zephyr's. */
const DOCUMENTED_EHOSTUNREACH = 113;
const [CONNECTED, RECEIVING] = [1, 4];

/** Returns the radio, and chooses a chip if need be, since module `akira` has no call for that. */
function activeRadio(context: Context): Eventually<Eventual<Radio>> {
  const radio = radioOf(context);
  return andThen(radio.select(radio.chip ?? "cc1101"), () => radio);
}

export const RF_DOCUMENTED = [
  akira({
    name: "rf_send",
    doc:
      "Sends one packet on the active radio, a CC1101 unless another was chosen, and returns its " +
      "length when its time on air is over. Gives -113 while the link is down.",
    params: { data: bytesIn("length") },
    roles: { data: "sink" },
    errors: { EINVAL: "a length outside 1 to 256" },
    run: (context, { data }) =>
      andThen(activeRadio(context), (radio): Eventually<HostResult> => {
        usable(data, 1, MAX_PACKET_BYTES);
        if (!radio.connected) return -DOCUMENTED_EHOSTUNREACH;
        return andThen(radio.send(data), (micros) => sleep(context.clock, micros, data.length));
      }),
  }),
  akira({
    name: "rf_recv",
    doc: "Takes the oldest packet without waiting. Returns the bytes copied, or 0.",
    params: { buffer: bytesOut("max_length") },
    run: (context, { buffer }) =>
      andThen(activeRadio(context), ({ packets }) => {
        const packet = packets.shift();
        return packet ? copyInto(buffer, packet) : 0;
      }),
  }),
  akira({
    name: "rf_status",
    doc: "Bit 0 is set while connected, and bit 2 while a packet waits. Sends block, so bit 1 is not.",
    params: {},
    run: (context) =>
      andThen(
        activeRadio(context),
        ({ connected, packets }) =>
          (connected ? CONNECTED : 0) | (packets.length > 0 ? RECEIVING : 0),
      ),
  }),
];
