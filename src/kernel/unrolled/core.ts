import type { Core } from "../wasm.js";
import type { Choice } from "./choice.js";
import { fieldFunctions } from "./field.js";
import { FormulaWriter } from "./formulas.js";
import { Helpers } from "./helpers.js";
import { Memory } from "./memory.js";
import { layoutNotes } from "./notes.js";

/** It also exports each of the choice's formulas, by its name. */
export function unrolledCore({ layout, formulas }: Choice, registers: number): Core {
  const memory = new Memory(layout, registers);
  const helpers = new Helpers(layout);
  const writer = new FormulaWriter(memory, helpers);
  const exported = [
    ...fieldFunctions(memory, helpers),
    ...formulas.map(({ lowered, steps }) => writer.write(lowered.formula.name, lowered, steps)),
  ];
  const { origin, stride, end, segments, areas } = memory;
  const description = `${layout.radix.limbs} x ${layout.radix.width}-bit limbs, ${layout.name} reduction`;
  return {
    fields: [...segments, ...exported, ...helpers.functions()],
    origin,
    stride,
    end,
    areas,
    description,
    notes: layoutNotes(layout),
  };
}
