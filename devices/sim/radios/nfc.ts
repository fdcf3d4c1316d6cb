import { fromHex, toHex } from "../../../support/bytes.ts";
import { AkiraError } from "../../../support/errors.ts";
import { fields, flag, orNull, type ValueOf, whole } from "../../../support/shape.ts";
import type { Part, PeripheralContext } from "../../context.ts";
import { DeviceError } from "../../errno.ts";
import { definePeripheral } from "../../peripheral.ts";
import { excerptOf, hexId, payload, type ShownBytes, show } from "../payload.ts";
import { MAILBOX_BYTES, NfcMailbox } from "./nfc-mailbox.ts";

/** The user memory of the smallest and the largest ST25DV. */
const [DEFAULT_BYTES, MAX_BYTES] = [512, 8192];
const DEFAULT_UID = "e002240000000001";

export interface NfcState {
  readonly tag: { uid: string; size: number; data: ShownBytes } | null;
  readonly field: boolean;
  /** The `MB_CTRL_Dyn` register. */
  readonly mailbox: number;
}

/** The app wrote to the tag's memory at an address, or to its mailbox. */
export interface NfcEvent extends ShownBytes {
  readonly type: "nfc";
  readonly address: number | "mailbox";
}

const readNfcInput = fields({
  /** Fits a tag to the board, or with null takes it away. */
  tag: orNull(fields({ uid: hexId(8), size: whole(1, MAX_BYTES), data: payload(0, MAX_BYTES) })),
  /** Whether a reader is held to the tag. */
  field: flag,
  /** The reader puts a message in the mailbox. */
  put: payload(1, MAILBOX_BYTES),
  /** The reader takes the app's message, which is the reply, or null if there is none. */
  take: flag,
});

type NfcInput = ValueOf<typeof readNfcInput>;

/** A dynamic tag such as the ST25DV: the board reaches it by wire, and a reader by radio. */
export class SimulatedNfc implements Part<NfcInput, NfcState> {
  tag: { readonly uid: Uint8Array; readonly memory: Uint8Array } | undefined;
  field = false;
  readonly mailbox: NfcMailbox;

  constructor(private readonly context: PeripheralContext<NfcEvent>) {
    this.mailbox = new NfcMailbox(context.clock);
  }

  read(address: number, length: number): Uint8Array {
    if (!this.tag) throw new DeviceError("ENODEV");
    if (address < 0 || address + length > this.tag.memory.length) throw new DeviceError("EINVAL");
    return this.tag.memory.subarray(address, address + length);
  }

  write(address: number, data: Uint8Array): void {
    this.read(address, data.length).set(data);
    this.context.emit({ type: "nfc", address, ...show(data) });
  }

  post(message: Uint8Array): void {
    this.mailbox.put("host", message);
    this.context.emit({ type: "nfc", address: "mailbox", ...show(message) });
  }

  accept(input: NfcInput): ShownBytes | null {
    const { tag, field, put, take } = input;
    if (tag === null) this.tag = undefined;
    if (tag) {
      const { uid = fromHex(DEFAULT_UID), data = new Uint8Array() } = tag;
      const { size = Math.max(DEFAULT_BYTES, data.length) } = tag;
      if (data.length > size) {
        throw new AkiraError(`nfc.tag.data is over the tag's ${size} bytes`, "Raise nfc.tag.size.");
      }
      this.tag = { uid, memory: new Uint8Array(size) };
      this.tag.memory.set(data);
    }
    this.field = field ?? this.field;
    const taken = take ? this.mailbox.take("reader") : undefined;
    if (put && !this.mailbox.free) {
      throw new AkiraError(
        "The NFC mailbox is off, or holds a message that nobody has read",
        "Let the app call nfc_mb_enable first, and read each message before the next is put.",
      );
    }
    if (put) this.mailbox.put("reader", put);
    return taken ? show(taken) : null;
  }

  state(): NfcState {
    const { tag, field } = this;
    return {
      tag: tag ? { uid: toHex(tag.uid), size: tag.memory.length, data: show(tag.memory) } : null,
      field,
      mailbox: this.mailbox.control,
    };
  }

  reset(): void {
    this.mailbox.configure(false, 0);
  }
}

export const nfc = definePeripheral({
  name: "nfc",
  doc: "Fits a tag, or holds a reader to it.",
  usedBy: /^nfc_/,
  input: readNfcInput,
  create: (context: PeripheralContext<NfcEvent>) => new SimulatedNfc(context),
  events: { nfc: { describe: ({ address, hex }) => ["nfc", `at ${address}  ${excerptOf(hex)}`] } },
  panel: { title: "NFC" },
});
