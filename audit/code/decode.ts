/** One pass over a module's code, keeping only what the analysis reads. */

import {
  constantOf,
  functionsReferredTo,
  type PlacedData,
  placedDataOf,
} from "../../wasm/expressions.ts";
import { functionTypesOf, importsOf, type Module } from "../../wasm/module.ts";
import type { FunctionType } from "../../wasm/types.ts";
import { type Body, readBody } from "./body.ts";
import { Budget, COST } from "./budget.ts";
import type { Symbols } from "./symbols.ts";

export interface Code {
  readonly module: Module;
  /** Each function's type, by function index. */
  readonly functionTypes: readonly FunctionType[];
  /** Each function's body, by function index. Imports have none. */
  readonly bodies: ReadonlyMap<number, Body>;
  /** Functions that are in a table or could be put in one. */
  readonly addressTaken: ReadonlySet<number>;
  /** The `i32` globals that can never change, by index. */
  readonly constants: ReadonlyMap<number, number>;
  readonly data: readonly PlacedData[];
  readonly hasOneMemory: boolean;
  readonly symbols: Symbols;
  readonly budget: Budget;
}

/** Takes a valid module. Throws if it holds an instruction that the decoder does not know, or is over budget. */
export function decode(module: Module, symbols: Symbols): Code {
  const budget = new Budget();
  const addressTaken = functionsReferredTo(module);
  const firstFunction = importsOf(module, "function").length;
  const bodies = new Map(
    module.functions.map((each, index) => {
      const body = readBody(each.body, addressTaken);
      budget.spend(COST.edge * (body.callees.length + body.indirectTypes.length));
      return [firstFunction + index, body];
    }),
  );
  const firstGlobal = importsOf(module, "global").length;
  const constants = new Map<number, number>();
  for (const [index, { mutable, initial }] of module.globals.entries()) {
    const value = mutable ? undefined : constantOf(initial);
    if (value !== undefined) constants.set(firstGlobal + index, value);
  }
  const [functionTypes, data] = [functionTypesOf(module), placedDataOf(module)];
  const hasOneMemory = importsOf(module, "memory").length + module.memories.length === 1;
  return {
    module,
    functionTypes,
    bodies,
    addressTaken,
    constants,
    data,
    hasOneMemory,
    symbols,
    budget,
  };
}
