// Lowers curve formulas to WebAssembly. A formula is a list of calls on slots, which keeps the kernel small enough for
// the processor's caches.
import {
  type Formula,
  isNeededLastOnly,
  type Operation,
  operandsOf,
  POINT_PARAMETERS,
  parametersOf,
  returnsFlag,
  type Value,
} from "../../formula/formula.js";
import { reduceFully, reduceWeakly } from "./arithmetic.js";
import { callMul } from "./field.js";
import { combine, type FormulaBounds } from "./formula-bounds.js";
import { addressLocals, type Memory, type Slot, slotNumber } from "./memory.js";
import { Body } from "./word.js";

export class FormulaWriter {
  private readonly memory: Memory;
  private readonly temporaries: Slot[] = [];
  /** By their text: sums of the same shape share one function. */
  private readonly helpers: Map<string, string> = new Map();

  constructor(memory: Memory) {
    this.memory = memory;
  }

  helperFunctions(): string[] {
    return [...this.helpers].map(([text, name]) => text.replace("(func ", `(func ${name} `));
  }

  write(formula: Formula, plan: FormulaBounds): string {
    const { kind, name, operations, results, tests } = formula;
    const slots = this.place(formula);
    const slotOf = (value: Value): Slot => {
      if (value.op === "input") return { base: `$${POINT_PARAMETERS[value.point]}`, index: value.slot };
      if (value.op !== "constant") return slots.get(value) as Slot;
      const { scale, modulus } = this.memory.layout;
      return this.memory.constant((value.value * scale) % modulus);
    };
    const lastOnly = (operation: Operation, code: string): string =>
      isNeededLastOnly(formula, operation) ? `(if (i32.eq (local.get $times) (i32.const 1)) (then ${code}))` : code;

    const steps = operations.map((operation) => lastOnly(operation, this.call(operation, slotOf, plan)));
    const copies = results.flatMap((result, index) =>
      slotOf(result).base
        ? []
        : lastOnly(
            result,
            `(call ${this.copier()} ${slotNumber({ base: "$out", index })} ${slotNumber(slotOf(result))})`,
          ),
    );
    const allZero = tests.reduce(
      (code, value) => `(i32.and ${code} (call ${this.zeroTest()} ${slotNumber(slotOf(value))}))`,
      "(i32.const 1)",
    );
    const again =
      "(local.set $a (local.get $out)) (br_if $again (local.tee $times (i32.sub (local.get $times) (i32.const 1))))";
    const body = {
      assign: [...steps, ...copies],
      repeat: ["(loop $again", ...steps, ...copies, again, ")"],
      guarded: [...steps, `(if ${allZero} (then (return (i32.const 0))))`, ...copies, "(i32.const 1)"],
      test: [...steps, allZero],
    }[kind];
    const parameters = parametersOf(formula).map((parameter) => `(param $${parameter} i32)`);
    return `(func (export "${name}") ${parameters.join(" ")} ${returnsFlag(formula) ? "(result i32)" : ""}\n${body.join("\n")})`;
  }

  /** `out` may be an input too, so a result goes straight there only if nothing later reads that slot of an input. */
  private place({ kind, operations, results }: Formula): Map<Operation, Slot> {
    return new Map(
      operations.map((operation, position): [Operation, Slot] => {
        const index = results.indexOf(operation);
        const isReadLater = operations
          .slice(position + 1)
          .flatMap(operandsOf)
          .some((value) => value.op === "input" && value.slot === index);
        if (index >= 0 && kind !== "guarded" && !isReadLater) return [operation, { base: "$out", index }];
        this.temporaries[position] ??= this.memory.reserve();
        return [operation, this.temporaries[position]];
      }),
    );
  }

  private call(operation: Operation, slotOf: (value: Value) => Slot, plan: FormulaBounds): string {
    const [out, ...operands] = [operation, ...operandsOf(operation)].map(slotOf);
    if (operation.op === "sum")
      return `(call ${this.adder(operation, plan)} ${[out, ...operands].map(slotNumber).join(" ")})`;
    if (operation.a !== operation.b) return callMul(out, operands[0], operands[1]);
    return `(call $sqr ${slotNumber(out)} ${slotNumber(operands[0])} (i32.const 1))`;
  }

  private adder(sum: Operation & { op: "sum" }, plan: FormulaBounds): string {
    const { memory } = this;
    const { modulus, radix } = memory.layout;
    return this.helper(["$out", ...sum.terms.map((_, index) => `$term${index}`)], "", (body) => {
      const terms = sum.terms.map(({ factor, value }, index) => ({
        factor,
        element: memory.view({ base: `$term${index}`, index: 0 }, plan.boundsOf(value)),
      }));
      const total = combine(terms, radix.limbs);
      memory.store(
        body,
        { base: "$out", index: 0 },
        (plan.reduced.has(sum) ? reduceWeakly(body, total, modulus, radix) : total).limbs,
      );
    });
  }

  private copier(): string {
    const { memory } = this;
    return this.helper(["$out", "$a"], "", (body) => {
      memory.store(
        body,
        { base: "$out", index: 0 },
        memory.view({ base: "$a", index: 0 }, memory.layout.invariant).limbs,
      );
    });
  }

  private zeroTest(): string {
    const { memory } = this;
    return this.helper(["$a"], "(result i32)", (body) => {
      const limbs = reduceFully(body, memory.view({ base: "$a", index: 0 }, memory.layout.invariant), memory.layout);
      body.emit(`(i64.eqz ${limbs.map(({ code }) => code).reduce((left, right) => `(i64.or ${left} ${right})`)})`);
    });
  }

  /** A function of slots. Returns its name. */
  private helper(slots: readonly string[], result: string, write: (body: Body) => void): string {
    const body = new Body();
    for (const slot of slots) this.memory.locate(body, slot);
    write(body);
    const text = body.toFunction(
      `${slots.map((slot) => `(param ${slot} i32)`).join(" ")} ${result} ${addressLocals(...slots)}`,
    );
    if (!this.helpers.has(text)) this.helpers.set(text, `$helper${this.helpers.size}`);
    return this.helpers.get(text) as string;
  }
}
