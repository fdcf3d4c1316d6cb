/**
 * One `i64` that tells a guest when to suspend. From the low end it counts fuel in 32 bits, the stack
 * that WAMR would use in 16, and the weight of the frames on the native stack in 16. The host starts
 * each count just short of its top bit, so that bit says that it has run out. The top bit of all also
 * says that the stack is being unwound.
 *
 * A function keeps the meter in a local, and shares it through a global around calls.
 */
import type { ModuleBuilder } from "../builder.ts";
import { CodeWriter, type Emit } from "../code-writer.ts";
import { type DeviceFrame, METER_EXPORTS, STACK_COUNT_LIMIT } from "../guest/protocol.ts";
import { OP } from "../opcodes.ts";
import { parseSignature } from "../types.ts";

const UNWINDING = constant(1n << 63n);
const ANY_RUN_OUT = constant((1n << 63n) | (1n << 47n) | (1n << 31n));
const LOW_HALF = 2 ** 32 - 1;

export interface MeterGlobals {
  readonly meter: number;
  readonly surcharge: number;
}

export function addMeter(builder: ModuleBuilder): MeterGlobals {
  const [meter, surcharge] = [builder.addGlobal("i64"), builder.addGlobal("i64")];
  const define = (name: keyof typeof METER_EXPORTS, signature: string, emit: Emit): void =>
    builder.exportFunction(METER_EXPORTS[name], parseSignature(signature), emit);
  define("set", "(iii)", (code) => {
    code
      .get(2)
      .i32(16)
      .op(OP.i32Shl)
      .get(1)
      .op(OP.i32Or)
      .op(OP.i64ExtendI32U)
      .i64(32)
      .op(OP.i64Shl);
    code.get(0).op(OP.i64ExtendI32U).op(OP.i64Or).setGlobal(meter);
  });
  define("read", "()i", (code) => code.getGlobal(meter).op(OP.i32WrapI64));
  define("unwind", "()", (code) => {
    code.getGlobal(meter).emit(UNWINDING).op(OP.i64Or).setGlobal(meter);
  });
  define("surcharge", "()F", (code) => code.getGlobal(surcharge).op(OP.f64ConvertI64S));
  return { meter, surcharge };
}

/** The code by which one function uses the meter. */
export class FunctionMeter {
  /** What its frame adds to the meter's high half. */
  private readonly stack: number;

  constructor(
    private readonly globals: MeterGlobals,
    private readonly local: number,
    weight: number,
    private readonly device: DeviceFrame,
    /** An exception skips the reload after a call, so a function that catches shares every change. */
    private readonly catches: boolean,
  ) {
    this.stack = Math.min(weight, STACK_COUNT_LIMIT) * 2 ** 16 + device.cells;
  }

  readonly enter: Emit = (code) => {
    plus(code.getGlobal(this.globals.meter), 0, this.stack).set(this.local);
  };

  /** The host has counted a resumed frame's weight already. */
  readonly resume: Emit = (code) => code.getGlobal(this.globals.meter).set(this.local);

  readonly suspend: Emit = (code) =>
    code.get(this.local).emit(UNWINDING).op(OP.i64Or).setGlobal(this.globals.meter);

  /** Takes the fuel from the global. The weight there includes frames that the exception has left. */
  readonly afterCatch: Emit = (code) => {
    code
      .get(this.local)
      .i64(-(2 ** 32))
      .op(OP.i64And);
    code.getGlobal(this.globals.meter).i64(LOW_HALF).op(OP.i64And).op(OP.i64Or).set(this.local);
  };

  readonly isUnwinding: Emit = (code) =>
    code.getGlobal(this.globals.meter).tee(this.local).i64(0).op(OP.i64LtS);

  /**
   * The test also shares the meter, so that a trap finds the same count wherever the guest was
   * suspended.
   */
  readonly isOutOfFuel: Emit = (code) =>
    code.emit(this.share(0)).get(this.local).op(OP.i32WrapI64).i32(0).op(OP.i32LtS);

  /** For a function's entry, where the caller has just shared the meter. */
  readonly isOutOfFuelOrStack: Emit = (code) => {
    plus(code.get(this.local), 0, this.device.headroom);
    code.emit(ANY_RUN_OUT).op(OP.i64And).i64(0).op(OP.i64Ne);
  };

  /**
   * Moves the fuel that has yet to be shared into a local. A suspension at a site that shares nothing
   * then leaves the count as it was, and a trap that follows finds its usual count.
   */
  setAside(unshared: number): Emit {
    return (code) => {
      code.get(this.local).get(this.local).getGlobal(this.globals.meter).op(OP.i64Sub);
      code.i64(LOW_HALF).op(OP.i64And).tee(unshared).op(OP.i64Sub).set(this.local);
    };
  }

  takeBack(unshared: number): Emit {
    return (code) => code.get(this.local).get(unshared).op(OP.i64Add).set(this.local);
  }

  charge(count: number): Emit {
    return (code) => this.keep(plus(code.get(this.local), count));
  }

  /** Charges the global alone, for code that reloads the local or leaves. */
  share(count: number): Emit {
    return (code) => plus(code.get(this.local), count).setGlobal(this.globals.meter);
  }

  leave(count: number): Emit {
    return (code) => plus(code.get(this.local), count, -this.stack).setGlobal(this.globals.meter);
  }

  /** Spends fuel that is not counted as instructions. `amount` pushes an `i64`, and is used twice. */
  surcharge(amount: Emit): Emit {
    const { surcharge } = this.globals;
    return (code) => {
      this.keep(code.get(this.local).emit(amount).op(OP.i64Add));
      code.getGlobal(surcharge).emit(amount).op(OP.i64Add).setGlobal(surcharge);
      code.emit(this.share(0));
    };
  }

  private keep(code: CodeWriter): void {
    if (this.catches) code.tee(this.local).setGlobal(this.globals.meter);
    else code.set(this.local);
  }
}

/** Encodes a constant once, since arithmetic on a bigint is slow. */
function constant(value: bigint): Emit {
  const bytes = new CodeWriter().i64(value).finish();
  return (code) => code.range(bytes, 0, bytes.length);
}

function plus(code: CodeWriter, fuel: number, highHalf = 0): CodeWriter {
  if (highHalf !== 0) return code.i64((BigInt(highHalf) << 32n) + BigInt(fuel)).op(OP.i64Add);
  return fuel === 0 ? code : code.i64(fuel).op(OP.i64Add);
}
