// The arithmetic modulo a number that comes at run time. Its operations are for the modulus that was chosen last.

import { inverseSizesFor, openSizesFor } from "../kernel/kernel.js";
import { powerOfTwo } from "../math/bits.js";
import type { Context, Delivery, ModuleWriter } from "./module.js";
import { type FieldBackend, type KernelView, type OnKernelView, RegisterUnit } from "./register-unit.js";

export interface OpenArithmetic {
  /** The most bits of a modulus, and the fewest that need a fast kernel. */
  readonly modulusBits: number;
  readonly leastBits?: number;
  readonly backend: FieldBackend;
  /** Such a unit has division steps and no registers, in kernels of its own sizes. */
  readonly isForInverses?: boolean;
}

interface OpenView {
  readonly name: string;
  readonly prepare: string;
  readonly modulusBits: number;
  readonly fallback: boolean;
  readonly isForInverses: boolean | undefined;
  readonly forget: string | undefined;
  readonly kernels: readonly (KernelView & { readonly bits: number })[];
}

export class OpenFieldUnit extends RegisterUnit {
  /** A function that checks a modulus and works out its constants, and returns one that chooses it. */
  readonly prepare: string;
  private readonly arithmetic: OpenArithmetic;
  private readonly fallback: boolean;
  private forgetName: string | undefined;
  private leastBits: number = Number.POSITIVE_INFINITY;

  static for({ module, delivery }: Context, arithmetic: OpenArithmetic): OpenFieldUnit {
    const { modulusBits, leastBits = 1, backend, isForInverses } = arithmetic;
    const key = ["open", isForInverses, backend, modulusBits, delivery.wasm, delivery.fallback].join(" ");
    const unit = module.unit(key, () => new OpenFieldUnit(module, arithmetic, delivery)).serve(delivery);
    unit.leastBits = Math.min(unit.leastBits, leastBits);
    return unit;
  }

  private constructor(module: ModuleWriter, arithmetic: OpenArithmetic, delivery: Delivery) {
    super(module, delivery, "openField");
    this.arithmetic = arithmetic;
    this.fallback = delivery.fallback;
    this.prepare = module.identifiers.fresh(`${this.name}For`);
  }

  /** The name of a function that takes a secret modulus out of the module and its kernel again. */
  forget(): string {
    this.provide("forgetModulus");
    this.forgetName ??= this.module.identifiers.fresh(`${this.name}Forget`);
    return this.forgetName;
  }

  override onKernel(): OnKernelView {
    return { ...super.onKernel(), prepare: this.prepare, modulusBits: this.arithmetic.modulusBits };
  }

  async render(): Promise<string> {
    const { name, prepare, fallback, forgetName: forget } = this;
    const { modulusBits, backend, isForInverses } = this.arithmetic;
    const kernels: OpenView["kernels"][number][] = [];
    const sizes = isForInverses ? inverseSizesFor(modulusBits) : openSizesFor(this.leastBits, modulusBits);
    for (const bits of backend === "wasm" ? sizes : []) {
      const arithmetic = { modulus: powerOfTwo(bits) - 1n, isOpen: true, reduction: undefined, formulas: [] };
      kernels.push({ bits, ...(await this.addKernel(`${name}_${bits}`, arithmetic)) });
    }
    this.module.uses.open ||= kernels.length > 0 || forget !== undefined;
    return this.module.render<OpenView>("units/open-field", {
      name,
      prepare,
      modulusBits,
      fallback,
      kernels,
      isForInverses,
      forget,
    });
  }
}
