/** The framing of the GDB remote protocol: `$`, the payload, `#`, and two hex digits of its sum. */
import { decodeLatin1, encodeLatin1, encodeUtf8, toHex } from "../../support/bytes.ts";

/** The longest payload that is accepted. */
export const MAX_PACKET_BYTES = 16 * 1024;

const INTERRUPT = "\x03";
const ACKNOWLEDGEMENTS = "+-";
const SUM_DIGITS = 2;

/** Nothing follows `foreign`, which says that the peer does not speak the protocol, or sends too much. */
export type Incoming =
  | { readonly kind: "packet"; readonly payload: string }
  | { readonly kind: "interrupt" | "damaged" | "foreign" };

export class PacketReader {
  /** What has come since the `$`. Undefined between packets. */
  private packet: string | undefined;
  private sumStart = -1;
  private isForeign = false;

  /** Returns what these bytes complete. */
  read(bytes: Uint8Array): Incoming[] {
    const found: Incoming[] = [];
    for (const character of decodeLatin1(bytes)) {
      if (this.isForeign) break;
      const incoming = this.packet === undefined ? this.between(character) : this.within(character);
      if (incoming) found.push(incoming);
      this.isForeign = incoming?.kind === "foreign";
    }
    return found;
  }

  /** It is strict, so that packets cannot be smuggled in the body of a web page's request. */
  private between(character: string): Incoming | undefined {
    if (character === INTERRUPT) return { kind: "interrupt" };
    if (ACKNOWLEDGEMENTS.includes(character)) return undefined;
    if (character !== "$") return { kind: "foreign" };
    this.packet = "";
    this.sumStart = -1;
    return undefined;
  }

  private within(character: string): Incoming | undefined {
    const packet = this.packet + character;
    this.packet = packet;
    if (this.sumStart < 0) {
      if (character === "#") this.sumStart = packet.length;
      else if (packet.length > MAX_PACKET_BYTES) return { kind: "foreign" };
      return undefined;
    }
    if (packet.length < this.sumStart + SUM_DIGITS) return undefined;
    this.packet = undefined;
    const payload = packet.slice(0, this.sumStart - 1);
    const isWhole = packet.slice(this.sumStart).toLowerCase() === sumOf(payload);
    return isWhole ? { kind: "packet", payload } : { kind: "damaged" };
  }
}

/** The payload must hold none of `$#}*`: text goes as `hexOf` gives it. */
export function framed(payload: string): Uint8Array {
  return encodeLatin1(`$${payload}#${sumOf(payload)}`);
}

export function hexOf(text: string): string {
  return toHex(encodeUtf8(text));
}

function sumOf(payload: string): string {
  return toHex(Uint8Array.of(encodeLatin1(payload).reduce((sum, byte) => sum + byte, 0)));
}
