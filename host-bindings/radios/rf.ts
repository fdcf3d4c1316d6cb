import { ERRNO } from "../../devices/errno.ts";
import { MAX_RAW_BYTES } from "../../devices/sim/radios/rf.ts";
import { andThen } from "../../support/eventually.ts";
import { copyInto, usable, within } from "../arguments.ts";
import type { Context } from "../context.ts";
import { address, i32, looseBytesIn, looseBytesOut, u32 } from "../params.ts";
import { sleep, type Wait, waitFor } from "../wait.ts";
import { chosenRadio, NO_CHIP, rf } from "./rf-access.ts";

const MAX_PACKET_BYTES = 255;
const MAX_RECEIVE_MS = 60_000;
const MAX_RAW_MS = 2000;
const REPLAY_GAP_MICROS = 10_000;

const RECEIVING = { buf: looseBytesOut("max_len"), timeout_ms: u32 };

const RAW_ERRORS = {
  EINVAL: "a length outside 1 to 8192, or a rate outside 1 to 500 kHz",
  EFAULT: "the buffer is outside memory",
  ENOSYS: NO_CHIP,
};

/** Takes the oldest of the queue as soon as there is one. */
function dequeue(
  { clock }: Context,
  queue: Uint8Array[],
  target: Uint8Array,
  timeoutMs: number,
  otherwise: number,
): number | Wait {
  return waitFor(clock, timeoutMs, otherwise, () => {
    const oldest = queue.shift();
    return oldest && copyInto(target, oldest);
  });
}

export const RF = [
  rf({
    name: "rf_send",
    doc: "Sends one packet, and returns 0 when its time on air is over. A length of 0 gives -1.",
    params: { payload: address, len: u32 },
    roles: { payload: "sink" },
    errors: { ENODEV: NO_CHIP, EINVAL: "over 255 bytes", EIO: "the link has been taken down" },
    run(context, { payload, len }) {
      if (len === 0) return -1;
      const packet = usable(context.app.memory.tryBytes(payload, within(len, 1, MAX_PACKET_BYTES)));
      return andThen(chosenRadio(context, "ENODEV").send(packet), (micros) =>
        sleep(context.clock, micros),
      );
    },
  }),
  rf({
    name: "rf_receive",
    since: "1.6.5",
    doc: "Waits up to 60 s for a packet. Returns the bytes copied, or 0 if none came.",
    params: RECEIVING,
    errors: { ENODEV: NO_CHIP, EFAULT: "the buffer is outside memory" },
    run(context, { buf, timeout_ms }) {
      if (buf?.length === 0) return -1;
      const { packets } = chosenRadio(context, "ENODEV");
      return dequeue(context, packets, usable(buf), Math.min(timeout_ms, MAX_RECEIVE_MS), 0);
    },
  }),
  rf({
    name: "rf_recv_pop",
    since: "1.6.5",
    doc: "Takes the oldest of the 16 newest packets, waiting up to 60 s. Returns the bytes copied.",
    params: RECEIVING,
    errors: {
      ENOMSG: "there is none, and the timeout is 0",
      EAGAIN: "none came in time",
      EFAULT: "the buffer is outside memory",
      ENOSYS: NO_CHIP,
    },
    run(context, { buf, timeout_ms }) {
      if (buf?.length === 0) return -1;
      const nothing = timeout_ms === 0 ? -ERRNO.ENOMSG : -ERRNO.EAGAIN;
      const timeout = Math.min(timeout_ms, MAX_RECEIVE_MS);
      return dequeue(context, chosenRadio(context).packets, usable(buf), timeout, nothing);
    },
  }),
  rf({
    name: "rf_get_rssi",
    doc: "The signal strength at this frequency in dBm, which overlaps the errors. Quiet is -110.",
    params: {},
    errors: { ENOSYS: NO_CHIP },
    run: (context) => chosenRadio(context).rssi(),
  }),
  rf({
    name: "rf_raw_capture",
    since: "1.6.5",
    doc: "Waits up to 2 s for a burst of one-bit samples. Returns the bytes copied, or 0.",
    params: { buf: looseBytesOut("max_bytes"), sample_rate_hz: u32, timeout_ms: i32 },
    roles: { buf: "source" },
    errors: RAW_ERRORS,
    run(context, { buf, sample_rate_hz, timeout_ms }) {
      const target = usable(buf, 1, MAX_RAW_BYTES);
      within(sample_rate_hz, 1000, 500_000);
      const timeout = timeout_ms > 0 ? Math.min(timeout_ms, MAX_RAW_MS) : MAX_RAW_MS;
      return dequeue(context, chosenRadio(context).bursts, target, timeout, 0);
    },
  }),
  rf({
    name: "rf_raw_replay",
    since: "1.6.5",
    doc: "Sends one-bit samples, high bit first, 10 ms apart and as many times as fit in 2 s.",
    params: { buf: looseBytesIn("len"), sample_rate_hz: u32, repeat: i32 },
    roles: { buf: "sink" },
    errors: { ...RAW_ERRORS, E2BIG: "one pass takes over 2 s" },
    run(context, { buf, sample_rate_hz, repeat }) {
      const samples = usable(buf, 1, MAX_RAW_BYTES);
      const pass = Math.ceil((samples.length * 8e6) / within(sample_rate_hz, 1000, 500_000));
      const period = within(pass, 0, MAX_RAW_MS * 1000, "E2BIG") + REPLAY_GAP_MICROS;
      const fitting = Math.floor((MAX_RAW_MS * 1000 + REPLAY_GAP_MICROS) / period);
      const passes = Math.min(within(repeat, 1, Infinity), fitting);
      const radio = chosenRadio(context);
      for (let index = 0; index < passes; index++) radio.sendRaw(samples, index * period + pass);
      return sleep(context.clock, passes * period - REPLAY_GAP_MICROS);
    },
  }),
];
