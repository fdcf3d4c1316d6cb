/** What a component is handed where a core module passes a buffer for the host to fill. */

/** The layout of a reply, as plain data. Each is the `ok` of a `result<_, s32>`. */
export type Reply = BytesReply | TextReply | RecordReply;

/** A `list<u8>`, as long as the function's result says. */
export interface BytesReply {
  readonly kind: "bytes";
}

/** A `string`, which the function ends with a NUL. */
export interface TextReply {
  readonly kind: "text";
  /** What the function's own result counts. `bytes` includes the NUL. */
  readonly counts: "bytes" | "lines" | "nothing";
  /** The function leaves an empty string when it fails. */
  readonly emptiedOnFailure?: boolean;
}

/** Four bytes to a field, shared evenly among the function's buffers. */
export interface RecordReply {
  readonly kind: "record";
  readonly name: string;
  /**
   * Only the last field may be a `bool`, so that the canonical ABI lays the record out as the
   * firmware does.
   */
  readonly fields: Readonly<Record<string, "u32" | "bool">>;
  /** How many bytes the function writes, padding included. */
  readonly bytes: number;
  /** An `option`, which is `none` when the function returns 0. */
  readonly optional?: boolean;
}

/** The longest list or string that one call returns. A longer read comes back short. */
export const MAX_REPLY_BYTES = 2 ** 20;

const BYTES: Reply = { kind: "bytes" };

/**
 * Replies by host function. A function that fills a buffer and is not here is left out of the WIT
 * package.
 */
export const REPLIES: Readonly<Record<string, Reply>> = {
  display_get_size: {
    kind: "record",
    name: "size",
    fields: { width: "u32", height: "u32" },
    bytes: 8,
  },
  input_poll_event: {
    kind: "record",
    name: "button-event",
    fields: { button: "u32", pressed: "bool" },
    bytes: 8,
    optional: true,
  },
  fs_stat: {
    kind: "record",
    name: "file-info",
    fields: { size: "u32", "is-folder": "bool" },
    bytes: 16,
  },
  fs_readdir: { kind: "text", counts: "lines" },
  storage_list: { kind: "text", counts: "bytes" },
  settings_get: { kind: "text", counts: "nothing", emptiedOnFailure: true },
  fs_read: BYTES,
  storage_read: BYTES,
  rf_receive: BYTES,
  rf_recv_pop: BYTES,
  rf_raw_capture: BYTES,
  msg_recv: BYTES,
  msg_try_recv: BYTES,
  uart_read: BYTES,
  i2c_read_reg: BYTES,
  hid_raw_recv: BYTES,
  hid_fido_recv: BYTES,
};
