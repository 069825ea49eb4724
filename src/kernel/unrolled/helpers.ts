// The functions that do the steps. They take addresses, and steps with the same code share one, which keeps the kernel
// small enough for the processor's caches.

import { commented, get, parameters, plus } from "../wat.js";
import { Body } from "../word.js";
import { zeroTest } from "./arithmetic.js";
import { anyElement, boundsOf } from "./element.js";
import { type Layout, unlessOverflowing } from "./layout.js";
import { addressOf, at, load, type Slot, store, view } from "./memory.js";
import { describeStep } from "./notes.js";
import type { Operation } from "./operations.js";
import { compute, isProduct, keyOf, type Step } from "./steps.js";

const COPY: Operation = { op: "sum", factors: [1n], operands: [] };

const NO_CONTRACT: string = "It has no bounds of its own: it is proven anew for those of each call.";

export class Helpers {
  private readonly layout: Layout;
  private readonly byKey: Map<string, string> = new Map();
  private readonly byText: Map<string, { readonly name: string; readonly step: Step }> = new Map();

  constructor(layout: Layout) {
    this.layout = layout;
  }

  functions(): string[] {
    return [...this.byText].map(([text, { name, step }]) => {
      const notes = [describeStep(step, operandNames(step), this.layout), NO_CONTRACT];
      return commented(notes, text.replace("(func ", `(func ${name} `));
    });
  }

  /** `extra` is the count of a run of squarings, or the flag of a choice. `out` may be an operand too. */
  call(step: Step, slots: readonly Slot[], extra: string = ""): string {
    const key = keyOf(step);
    if (!this.byKey.has(key)) {
      const text = this.write(step);
      const shared = this.byText.get(text) ?? { name: `$${step.operation.op}${this.byText.size}`, step };
      this.byText.set(text, shared);
      this.byKey.set(key, shared.name);
    }
    return `(call ${this.byKey.get(key)} ${slots.map(addressOf).join(" ")} ${extra})`;
  }

  /** The same as two calls: a little slower, but all sums can then share the code that tidies. */
  callApart(step: Step, slots: readonly Slot[]): string {
    const plain: Step = { ...step, tidying: "none" };
    const bounds = unlessOverflowing(() =>
      boundsOf(compute(new Body(), plain, step.operands.map(anyElement), this.layout)),
    );
    // A sum of wide words cannot be stored until it is tidied.
    if (!bounds) return this.call(step, slots);
    const tidying: Step = { operation: COPY, operands: [bounds], tidying: step.tidying };
    return `${this.call(plain, slots)} ${this.call(tidying, [slots[0], slots[0]])}`;
  }

  /** For operands within the invariant, which every product and every run of squarings keeps. */
  callOnRegisters(op: "mul" | "sqr" | "copy", slots: readonly Slot[], extra?: string): string {
    const operations: Record<typeof op, Operation> = {
      mul: { op: "mul", operands: [] },
      sqr: { op: "square", operands: [] },
      copy: COPY,
    };
    const operands = slots.slice(1).map(() => this.layout.invariant);
    return this.call({ operation: operations[op], operands, tidying: "none" }, slots, extra);
  }

  private write(step: Step): string {
    const { operation } = step;
    const body = new Body();
    const names = operandNames(step);
    const operands = step.operands.map((bounds, i) =>
      isProduct(operation) ? load(body, at(names[i]), bounds) : view(at(names[i]), bounds),
    );
    if (operation.op === "zero") {
      body.emit(zeroTest(body, operands[0], this.layout));
      return body.toFunction(`${parameters(names)} (result i32)`);
    }
    if (operation.op === "square") {
      // A run of squarings stays in locals.
      const [running] = operands;
      body.emit("(loop $again");
      for (const [i, limb] of compute(body, step, operands, this.layout).limbs.entries())
        body.assign(running.limbs[i], limb);
      body.emit(`(br_if $again (local.tee $times ${plus(get("times"), -1)})))`);
      store(body, at("out"), running.limbs);
      return body.toFunction(parameters(["out", ...names, "times"]));
    }
    if (operation.op === "choose")
      body.emit(`(local.set $mask (i64.sub (i64.const 0) (i64.extend_i32_u ${get("flag")})))`);
    store(body, at("out"), compute(body, step, operands, this.layout).limbs);
    const more = operation.op === "choose" ? "(param $flag i32) (local $mask i64)" : "";
    return body.toFunction(`${parameters(["out", ...names])} ${more}`);
  }
}

function operandNames({ operands }: Step): string[] {
  return operands.map((_, i) => (operands.length <= 4 ? "abcd"[i] : `a${i}`));
}
