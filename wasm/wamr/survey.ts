/**
 * How much stack each function takes in WAMR's classic interpreter on a 32-bit chip. The sizes follow
 * `wasm_mini_loader.c` and `wasm_interp_classic.c` of WAMR 2.4.
 */
import { type InstructionReader, openBody } from "../instructions.ts";
import { type DefinedFunction, importsOf, type Module } from "../module.ts";
import { BLOCK_OPENERS, type Feature, featureOf, OP } from "../opcodes.ts";
import { FunctionBody } from "../rewrite/body.ts";
import { tooLarge } from "../rewrite/errors.ts";
import { InstructionTypes } from "../rewrite/instruction-types.ts";
import type { FunctionType, ValueType } from "../types.ts";

export const CELL_BYTES = 4;
const HEADER_CELLS = 9;
/** For each level of nested blocks, the function's own included. */
const BLOCK_CELLS = 4;
/** A frame for a call into or out of the host has room for a 64-bit result. */
const MIN_HOST_CELLS = 2;

/** The frame that lies beneath an entry function's. */
export const ENTRY_FRAME_BYTES = (HEADER_CELLS + MIN_HOST_CELLS) * CELL_BYTES;

/** Values of lists longer than one, over the whole module. It bounds the time that a survey takes. */
const MAX_LISTED_VALUES = 2 ** 24;

export interface CodeSurvey {
  /** By function index, imports included. A call needs twice its frame free, and keeps one. */
  readonly frameBytes: readonly number[];
  /** By function index: whether it calls nothing. */
  readonly isLeaf: readonly boolean[];
  /** Whether it has `memory.size` or `memory.grow`, on which WAMR's layout of memory depends. */
  readonly sizesMemory: boolean;
  /** Whether it has `memory.size`, by which an allocator of its own learns what memory it may take. */
  readonly readsSize: boolean;
  /** The offset of the first instruction of each extension. The rest of that function is not read. */
  readonly extensions: Readonly<Partial<Record<Feature, number>>>;
}

/** The module must be valid. Throws `CannotRewrite` if its code is too large. */
export function surveyCode(module: Module): CodeSurvey {
  return new Surveyor(module);
}

function cellsOf(type: ValueType): number {
  return type === "i64" || type === "f64" ? 2 : 1;
}

function cellsOfAll(types: readonly ValueType[]): number {
  return types.reduce((sum, type) => sum + cellsOf(type), 0);
}

interface Block {
  readonly type: FunctionType;
  /** How many operands lie beneath it. */
  readonly floor: number;
}

class Surveyor implements CodeSurvey {
  readonly frameBytes: number[] = [];
  readonly isLeaf: boolean[] = [];
  sizesMemory = false;
  readsSize = false;
  readonly extensions: Partial<Record<Feature, number>> = {};
  private readonly types: InstructionTypes;
  private readonly operands: ValueType[] = [];
  private readonly blocks: Block[] = [];
  private floor = 0;
  private cells = 0;
  private mostCells = 0;
  private listedValues = 0;

  constructor(module: Module) {
    this.types = new InstructionTypes(module);
    for (const { type } of importsOf(module, "function")) {
      this.add(Math.max(cellsOfAll(type.params), MIN_HOST_CELLS), true);
    }
    for (const each of module.functions) this.measure(each);
  }

  private add(cells: number, isLeaf: boolean): void {
    this.frameBytes.push((HEADER_CELLS + cells) * CELL_BYTES);
    this.isLeaf.push(isLeaf);
  }

  /** WAMR counts code that can never run, too. */
  private measure(original: DefinedFunction): void {
    const { operands, blocks } = this;
    const body = new FunctionBody(original, this.frameBytes.length);
    const { locals, code } = openBody(original.body);
    operands.length = blocks.length = this.floor = this.cells = this.mostCells = 0;
    blocks.push({ type: original.type, floor: 0 });
    let [mostBlocks, isLeaf] = [1, true];
    while (code.next()) {
      const { op } = code;
      const extension = op < OP.localGet || op > OP.refFunc ? featureOf(op) : undefined;
      if (extension) {
        this.extensions[extension] ??= original.offset + code.start;
        isLeaf = false;
        break;
      }
      if (op === OP.call || op === OP.callIndirect) isLeaf = false;
      else if (op === OP.memorySize || op === OP.memoryGrow) this.sizesMemory = true;
      if (op === OP.memorySize) this.readsSize = true;
      if (op <= OP.return && op !== OP.nop) this.control(code);
      else {
        const { params, results } = code.type ?? this.types.of(code, body, operands);
        this.pop(params.length);
        this.push(results);
      }
      if (blocks.length > mostBlocks) mostBlocks = blocks.length;
    }
    const declared = locals.reduce((sum, { count, type }) => sum + count * cellsOf(type), 0);
    const variables = cellsOfAll(original.type.params) + declared;
    this.add(variables + this.mostCells + mostBlocks * BLOCK_CELLS, isLeaf);
  }

  private control(code: InstructionReader): void {
    const { op } = code;
    const { operands, blocks } = this;
    if (op === OP.brIf) this.pop(1);
    else if (BLOCK_OPENERS.has(op)) {
      const type = this.types.ofBlock(code);
      this.pop(type.params.length + Number(op === OP.if));
      this.floor = operands.length;
      blocks.push({ type, floor: this.floor });
      this.push(type.params);
    } else {
      this.pop(operands.length);
      if (op === OP.else) this.push((blocks.at(-1) as Block).type.params);
      if (op !== OP.end) return;
      this.push((blocks.pop() as Block).type.results);
      this.floor = blocks.at(-1)?.floor ?? 0;
    }
  }

  /** After a branch, code may take operands that are not there. */
  private pop(count: number): void {
    const { operands } = this;
    for (let left = Math.min(count, operands.length - this.floor); left > 0; left--) {
      this.cells -= cellsOf(operands.pop() as ValueType);
    }
  }

  private push(types: readonly ValueType[]): void {
    if (types.length > 1) this.listedValues += types.length;
    if (this.listedValues > MAX_LISTED_VALUES) throw tooLarge();
    for (const type of types) {
      this.operands.push(type);
      this.cells += cellsOf(type);
    }
    if (this.cells > this.mostCells) this.mostCells = this.cells;
  }
}
