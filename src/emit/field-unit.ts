// The arithmetic modulo one number, on registers, that a module's functions share.

import { constantName } from "../input/constants.js";
import { camelCase } from "../input/letter-case.js";
import { POWERS_ONLY, reductionFor } from "../kernel/selection.js";
import type { Workload } from "../kernel/unrolled/choice.js";
import type { Reduction } from "../kernel/unrolled/reduction.js";
import { transferWords } from "../kernel/wasm.js";
import { type Folding, foldingFor } from "./folding.js";
import { SPARE_BITS } from "./formula-code.js";
import type { Context } from "./module.js";
import { type FieldBackend, type KernelView, RegisterUnit } from "./register-unit.js";

export interface Arithmetic {
  readonly modulus: bigint;
  readonly backend: FieldBackend;
  /** What to call the file of its kernel's text. A .wasm file keeps the name that released projects have for it. */
  readonly role?: string;
}

interface FieldView {
  readonly name: string;
  readonly modulus: bigint;
  readonly bufferBytes: number;
  readonly folding: Folding | undefined;
  readonly hasBigint: boolean;
  readonly hasAdvice: boolean;
  /** The count of registers, where more may be asked for at run time. */
  readonly heapStart: number | undefined;
  readonly kernel: KernelView | undefined;
}

/** The first field of a module needs no other name. */
export function fieldNameFor(modulus: bigint, { module, name }: Context): string {
  const owner =
    constantName(modulus)
      ?.toLowerCase()
      .replace(/_(?=\D)/, "-") ?? name;
  return module.identifiers.has("field") ? `${camelCase(owner)}Field` : "field";
}

export class FieldUnit extends RegisterUnit {
  readonly hasBigint: boolean;
  private readonly arithmetic: Arithmetic;
  private readonly reduction: Reduction | undefined;
  /** What the files of its kernel are called. */
  private readonly fileName: string;
  private formulas: Workload = [];

  /** Users share a kernel just where each would choose the same limbs and reduction for its own workload. */
  static for(context: Context, arithmetic: Arithmetic, workload: Workload = POWERS_ONLY): FieldUnit {
    const { modulus, backend } = arithmetic;
    const { module, delivery } = context;
    const reduction = backend === "wasm" ? reductionFor(modulus, workload) : undefined;
    const layout = [reduction?.name, reduction?.cost, JSON.stringify(reduction?.radix)];
    const key = ["field", backend, modulus, delivery.wasm, delivery.fallback, ...layout].join(" ");
    return module.unit(key, () => new FieldUnit(context, arithmetic, reduction)).serve(delivery);
  }

  private constructor(context: Context, arithmetic: Arithmetic, reduction: Reduction | undefined) {
    const { module, delivery } = context;
    super(module, delivery, fieldNameFor(arithmetic.modulus, context));
    this.fileName = module.fileNames.fresh((delivery.wasm === "inline" && arithmetic.role) || "field");
    this.hasBigint = arithmetic.backend === "bigint" || delivery.fallback;
    this.arithmetic = arithmetic;
    this.reduction = reduction;
  }

  addFormulas(formulas: Workload): void {
    this.provide("formulas");
    this.formulas = [...this.formulas, ...formulas];
  }

  async render(): Promise<string> {
    const { name, registers, reduction, formulas, hasBigint } = this;
    const { modulus, backend } = this.arithmetic;
    return this.module.render<FieldView>("units/field", {
      name,
      modulus,
      hasBigint,
      hasAdvice: this.module.isForPeople,
      bufferBytes: 8 * transferWords(modulus),
      folding: registers > 0 ? foldingFor(modulus, SPARE_BITS) : undefined,
      heapStart: this.features.has("heap") ? registers : undefined,
      kernel: backend === "wasm" ? await this.addKernel(this.fileName, { modulus, reduction, formulas }) : undefined,
    });
  }
}
