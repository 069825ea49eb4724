import { bitLength } from "../../math/bits.js";
import type { Core } from "../wasm.js";
import type { Choice } from "./choice.js";
import { fieldFunctions, fixedConversions } from "./field.js";
import { FormulaWriter } from "./formulas.js";
import { Helpers } from "./helpers.js";
import { Memory } from "./memory.js";
import { layoutNotes } from "./notes.js";

/** It also exports each of the choice's formulas, by its name. */
export function unrolledCore({ layout, formulas }: Choice, registers: number): Core {
  const memory = new Memory(layout, registers);
  const helpers = new Helpers(layout);
  const writer = new FormulaWriter(memory, helpers);
  const functions = [
    ...fieldFunctions(memory, helpers, fixedConversions(memory)),
    ...formulas.map(({ lowered, steps }) => writer.write(lowered.formula.name, lowered, steps)),
  ];
  return coreOf(memory, helpers, functions);
}

export function coreOf(
  { layout, origin, stride, end, segments, areas }: Memory,
  helpers: Helpers,
  functions: readonly string[],
  addresses?: Readonly<Record<string, number>>,
): Core {
  const description = `${layout.radix.limbs} x ${layout.radix.width}-bit limbs${layout.radix.isWide ? " with 128-bit products" : ""}, ${layout.name} reduction`;
  const fields = [...segments, ...functions, ...helpers.functions()];
  const { radix, scale, invariant } = layout;
  const numbers = {
    kind: "unrolled",
    width: radix.width,
    radixBits: bitLength(scale) - 1,
    bounds: invariant,
    addresses,
  } as const;
  return { fields, origin, stride, end, areas, numbers, description, notes: layoutNotes(layout) };
}
