import type { InstructionReader } from "../instructions.ts";
import { functionTypesOf, importsOf, type Module } from "../module.ts";
import { featureOf, OP } from "../opcodes.ts";
import { type FunctionType, nullableOf, type ValueType } from "../types.ts";
import type { FunctionBody } from "./body.ts";
import { unsupported } from "./errors.ts";
import { NO_VALUES } from "./steps.ts";

/** Types the instructions of a valid module, other than its blocks and branches. */
export class InstructionTypes {
  private readonly functions: readonly FunctionType[];
  private readonly globals: readonly ValueType[];
  private readonly tables: readonly ValueType[];
  private readonly tags: readonly FunctionType[];

  constructor(private readonly module: Module) {
    const typeOf = <Type>({ type }: { type: Type }): Type => type;
    const importedGlobals = importsOf(module, "global").map(({ global }) => global);
    const importedTables = importsOf(module, "table").map(({ table }) => table);
    this.functions = functionTypesOf(module);
    this.globals = [...importedGlobals, ...module.globals].map(typeOf);
    this.tables = [...importedTables, ...module.tables].map(typeOf);
    this.tags = [...importsOf(module, "tag"), ...module.tags].map(typeOf);
  }

  ofBlock({ blockType }: InstructionReader): FunctionType {
    if (typeof blockType === "number") return this.module.types[blockType] as FunctionType;
    return blockType.length === 0 ? NO_VALUES : { params: [], results: blockType };
  }

  /** Each tag's payload types, by tag index. */
  get payloads(): (readonly ValueType[])[] {
    return this.tags.map(({ params }) => params);
  }

  payloadOf(tag: number): readonly ValueType[] {
    return (this.tags[tag] as FunctionType).params;
  }

  /** `stack` holds the types of the operands before the instruction. */
  of(code: InstructionReader, body: FunctionBody, stack: readonly ValueType[]): FunctionType {
    const { op, immediate } = code;
    switch (op) {
      case OP.localGet:
        return typed([], [body.use(immediate)]);
      case OP.localSet:
        return typed([body.use(immediate)], []);
      case OP.localTee:
        return typed([body.use(immediate)], [body.use(immediate)]);
      case OP.globalGet:
        return typed([], [this.globals[immediate] as ValueType]);
      case OP.globalSet:
      case OP.drop:
        return typed(stack.slice(-1), []);
      case OP.select:
      case OP.selectTyped:
        return typed(stack.slice(-3), stack.slice(-2, -1));
      case OP.call:
      case OP.returnCall:
        return this.functions[immediate] as FunctionType;
      case OP.callIndirect:
      case OP.returnCallIndirect: {
        const { params, results } = this.module.types[immediate] as FunctionType;
        return typed([...params, "i32"], results);
      }
      case OP.unreachable:
        return NO_VALUES;
      case OP.throw:
        return typed(this.payloadOf(immediate), []);
      case OP.throwRef:
        return typed(["exnref"], []);
      case OP.refNull:
        return typed([], [nullableOf(immediate)]);
      case OP.refIsNull:
        return typed(stack.slice(-1), ["i32"]);
      case OP.refFunc:
        return typed([], ["funcref"]);
      case OP.tableGet:
        return typed(["i32"], [this.tables[immediate] as ValueType]);
      case OP.tableSet:
        return typed(stack.slice(-2), []);
      case OP.tableGrow:
        return typed(stack.slice(-2), ["i32"]);
      case OP.tableFill:
        return typed(stack.slice(-3), []);
      default:
        throw unsupported(featureOf(op) ?? `the instruction 0x${op.toString(16)}`);
    }
  }
}

function typed(params: readonly ValueType[], results: readonly ValueType[]): FunctionType {
  return { params, results };
}
