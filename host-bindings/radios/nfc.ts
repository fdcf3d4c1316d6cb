import { DeviceError } from "../../devices/errno.ts";
import { viewOf } from "../../support/bytes.ts";
import { copyInto, usable, within } from "../arguments.ts";
import type { Context } from "../context.ts";
import { family } from "../define.ts";
import { bytesIn, bytesOut, i32, structOut, uintOut } from "../params.ts";
import { sharedUse } from "../shared-use.ts";

const nfc = family("nfc", { needs: "nfc", since: "console" });

const MAX_TRANSFER_BYTES = 256;

const NO_TAG = { ENODEV: "the board has no tag" };
const MEMORY_ERRORS = { ...NO_TAG, EINVAL: "a length outside 1 to 256, or past the tag's end" };

const partOf = sharedUse(
  (board) => board.nfc,
  (part) => part.reset(),
);

function fitted(context: Context): ReturnType<typeof partOf> {
  const part = partOf(context);
  if (part.tag) return part;
  context.app.warn(
    "part-absent",
    "The board has no NFC tag",
    "Send the nfc part {tag: {}} to fit a blank one.",
  );
  throw new DeviceError("ENODEV");
}

const transfer = (bytes: Uint8Array) => usable(bytes, 1, MAX_TRANSFER_BYTES);

export const NFC = [
  nfc({
    name: "nfc_uid",
    doc: "Writes the tag's 8-byte UID.",
    params: { uid_out: structOut(8) },
    roles: { uid_out: "source" },
    errors: NO_TAG,
    run: (context, { uid_out }) => uid_out.set(fitted(context).tag?.uid ?? []),
  }),
  nfc({
    name: "nfc_read",
    doc: "Reads the tag's memory. Returns 0.",
    params: { addr: i32, buf: bytesOut("len") },
    roles: { buf: "source" },
    errors: MEMORY_ERRORS,
    run: (context, { addr, buf }) => transfer(buf).set(fitted(context).read(addr, buf.length)),
  }),
  nfc({
    name: "nfc_write",
    doc: "Writes the tag's memory. Returns 0.",
    params: { addr: i32, buf: bytesIn("len") },
    roles: { buf: "sink" },
    errors: MEMORY_ERRORS,
    run: (context, { addr, buf }) => fitted(context).write(addr, transfer(buf)),
  }),
  nfc({
    name: "nfc_field_present",
    doc: "1 while a reader is held to the tag, else 0.",
    params: {},
    errors: NO_TAG,
    run: (context) => Number(fitted(context).field),
  }),
  nfc({
    name: "nfc_mb_enable",
    doc: "Turns the mailbox on or off. An unread message lasts 2^(wdg-1) x 30 ms, or for ever with 0.",
    params: { enable: i32, wdg: i32 },
    errors: { ...NO_TAG, EINVAL: "wdg is outside 0 to 7" },
    run: (context, { enable, wdg }) =>
      fitted(context).mailbox.configure(enable !== 0, within(wdg, 0, 7)),
  }),
  nfc({
    name: "nfc_mb_put",
    doc: "Leaves a message in the mailbox for a reader.",
    params: { buf: bytesIn("len") },
    roles: { buf: "sink" },
    errors: {
      ...NO_TAG,
      EINVAL: "a length outside 1 to 256",
      EIO: "the mailbox is off",
      EBUSY: "it holds an unread message",
    },
    run: (context, { buf }) => fitted(context).post(transfer(buf)),
  }),
  nfc({
    name: "nfc_mb_get",
    doc: "Takes the reader's message. Returns the bytes copied, or 0 if there is none.",
    params: { buf: bytesOut("cap") },
    roles: { buf: "source" },
    errors: { ...NO_TAG, EINVAL: "there is no room" },
    run: (context, { buf }) =>
      copyInto(usable(buf), fitted(context).mailbox.take("host") ?? new Uint8Array()),
  }),
  nfc({
    name: "nfc_mb_status",
    doc: "Writes the ST25DV's MB_CTRL_Dyn register, and the message's length.",
    params: { ctrl_out: structOut(1, "uint8_t *"), msg_len_out: uintOut },
    errors: NO_TAG,
    run(context, { ctrl_out, msg_len_out }) {
      const { control, message } = fitted(context).mailbox;
      ctrl_out[0] = control;
      viewOf(msg_len_out).setUint32(0, message.length, true);
    },
  }),
];
