import { hex } from "../command.ts";

const ROW_BYTES = 16;

interface Row {
  readonly offset: number;
  /** Two hex digits and a space for each byte, padded to a full row. */
  readonly bytes: string;
  readonly text: string;
}

export function* hexRows(data: Uint8Array): Generator<Row> {
  for (let offset = 0; offset < data.length; offset += ROW_BYTES) {
    const row = [...data.subarray(offset, offset + ROW_BYTES)];
    const bytes = row
      .map((byte) => `${hex(byte, 2)} `)
      .join("")
      .padEnd(ROW_BYTES * 3);
    const text = row
      .map((byte) => (byte < 0x20 || byte > 0x7e ? "." : String.fromCharCode(byte)))
      .join("");
    yield { offset, bytes, text };
  }
}
