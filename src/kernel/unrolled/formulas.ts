// Lowers a formula to WebAssembly, as a list of calls on slots.

import { describeNumber } from "../../math/notation.js";
import { commented, exported, get, int, locals, parameters, plus, set } from "../wat.js";
import type { Helpers } from "./helpers.js";
import type { Memory, Slot } from "./memory.js";
import { expressionOf } from "./notes.js";
import type { Operation, Operations, Value } from "./operations.js";
import type { Step } from "./steps.js";

/** A longer formula has so many kinds of sum that their code would crowd the caches, and the user's bundle. */
const LONGEST_FUSED: number = 32;

export class FormulaWriter {
  private readonly memory: Memory;
  private readonly helpers: Helpers;
  /** All formulas use the same ones, as none calls another. */
  private readonly temporaries: Slot[] = [];

  constructor(memory: Memory, helpers: Helpers) {
    this.memory = memory;
    this.helpers = helpers;
  }

  write(name: string, lowered: Operations, steps: readonly Step[]): string {
    const { formula, operations, results, returns, names } = lowered;
    const { scale, modulus } = this.memory.layout;
    const places = this.place(lowered);
    const slotOf = (value: Value): Slot => {
      if (value.op === "input") return this.slotIn(value);
      if (value.op !== "constant") return places.get(value) as Slot;
      const known = names.get(value);
      const meaning = formula.glossary[known?.replace(/\.c\d$/, "") ?? ""];
      const text = `${known ?? "The residue"} = ${describeNumber(value.value)}${meaning ? `: ${meaning}` : ""}.`;
      return this.memory.constant((value.value * scale) % modulus, text);
    };
    const flagOf = (value: Value): string =>
      value.op === "flag" ? value.name : `flag${operations.indexOf(value as Operation)}`;
    const unlessSkipped = (value: Value, code: string): string =>
      results.some((result) => result.value === value && result.lastOnly)
        ? `(if (i32.eq ${get("times")} ${int(1)}) (then ${code}))`
        : code;

    const callOf = (step: Step): string => {
      const { operation } = step;
      const operands = operation.operands.map(slotOf);
      if (operation.op === "zero") {
        const tests = operands.map((slot, i) => this.helpers.call({ ...step, operands: [step.operands[i]] }, [slot]));
        const test = set(
          flagOf(operation),
          tests.reduce((left, right) => `(i32.and ${left} ${right})`),
        );
        const isGuard = operation === returns && results.length > 0;
        return isGuard ? `${test} (if ${get(flagOf(operation))} (then (return ${int(0)})))` : test;
      }
      if (step.tidying !== "none" && steps.length > LONGEST_FUSED)
        return unlessSkipped(operation, this.helpers.callApart(step, [slotOf(operation), ...operands]));
      const extra = operation.op === "choose" ? get(flagOf(operation.flag)) : operation.op === "square" ? int(1) : "";
      return unlessSkipped(operation, this.helpers.call(step, [slotOf(operation), ...operands], extra));
    };
    const nameOf = (value: Value): string =>
      names.get(value) ??
      (value.op === "constant" ? describeNumber(value.value) : `t${operations.indexOf(value as Operation)}`);
    const calls = steps.map((step) =>
      commented(`${nameOf(step.operation)} = ${expressionOf(step.operation, nameOf)}`, callOf(step)),
    );
    const copies = results.flatMap((result) => {
      const to = this.slotIn(result);
      const from = slotOf(result.value);
      const isThere = to.base === from.base && to.offset === from.offset;
      return isThere ? [] : unlessSkipped(result.value, this.helpers.callOnRegisters("copy", [to, from]));
    });

    const isBlock = (parameter: string): boolean =>
      parameter !== "times" && !formula.nodes.some((node) => node.op === "flag" && node.name === parameter);
    const [out, input] = formula.parameters;
    const again = `${set(input, get(out))} (br_if $again (local.tee $times ${plus(get("times"), -1)}))`;
    const body = [
      ...formula.parameters.filter(isBlock).map((block) => this.memory.locate(block)),
      ...(formula.repeats ? ["(loop $again", ...calls, ...copies, again, ")"] : [...calls, ...copies]),
      returns ? (results.length > 0 ? int(1) : get(flagOf(returns))) : "",
    ];
    const flags = locals("i32", operations.filter(({ op }) => op === "zero").map(flagOf));
    const signature = `${exported(name)} ${parameters(formula.parameters)} ${returns ? "(result i32)" : ""}`;
    return commented(formula.contract, `(func ${signature} ${flags}\n${body.join("\n")})`);
  }

  private slotIn({ block, slot }: { readonly block: string; readonly slot: number }): Slot {
    return { base: block, offset: slot * this.memory.stride };
  }

  /**
   * An output may be an input too, so a result goes straight there only if nothing later reads that slot of an input,
   * and no guard can still decline. Any other value takes a temporary until its last reader.
   */
  private place({ operations, results, returns }: Operations): Map<Value, Slot> {
    const lastRead = new Map<Value, number>();
    const lastReadOfSlot = new Map<number, number>();
    const reads = [...operations.map(({ operands }) => operands), results.map(({ value }) => value)];
    for (const [position, values] of reads.entries()) {
      for (const value of values) {
        lastRead.set(value, position);
        if (value.op === "input") lastReadOfSlot.set(value.slot, position);
      }
    }

    const guard = operations.indexOf(returns as Operation);
    const places = new Map<Value, Slot>();
    const busyUntil: number[] = [];
    for (const [position, operation] of operations.entries()) {
      if (operation.op === "zero") continue;
      const result = results.find(({ value }) => value === operation);
      if (result && position > guard && (lastReadOfSlot.get(result.slot) ?? 0) <= position) {
        places.set(operation, this.slotIn(result));
        continue;
      }
      const free = busyUntil.findIndex((until) => until <= position);
      const index = free < 0 ? busyUntil.length : free;
      busyUntil[index] = lastRead.get(operation) as number;
      this.temporaries[index] ??= this.memory.reserve();
      places.set(operation, this.temporaries[index]);
    }
    return places;
  }
}
