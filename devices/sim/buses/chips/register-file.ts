import type { I2cDevice } from "../../../interfaces.ts";

/** 256 bytes that read back as written. The address counts up and wraps. Models build on it. */
export class RegisterFile implements I2cDevice {
  readonly registers = new Uint8Array(256);
  protected readonly view = new DataView(this.registers.buffer);

  read(register: number, length: number): Uint8Array {
    return Uint8Array.from({ length }, (_, index) => this.get(register + index));
  }

  write(register: number, data: Uint8Array): void {
    for (const [index, byte] of data.entries()) this.registers[(register + index) & 0xff] = byte;
  }

  /** Takes the state that the chip starts in. Plain registers keep theirs, as they may stand for an EEPROM. */
  powerOn(): void {}

  /** Called once an input has set registers directly. */
  changed(): void {}

  protected get(register: number): number {
    return this.view.getUint8(register & 0xff);
  }
}
