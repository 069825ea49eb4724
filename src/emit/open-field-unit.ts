// The arithmetic modulo a number that comes at run time. Its operations are for the modulus that was chosen last.

import { openSizesFor } from "../kernel/kernel.js";
import { powerOfTwo } from "../math/bits.js";
import type { Context, Delivery, ModuleWriter } from "./module.js";
import { type FieldBackend, type KernelView, RegisterUnit } from "./register-unit.js";

export interface OpenArithmetic {
  /** The most bits of a modulus, and the fewest that need a fast kernel. */
  readonly modulusBits: number;
  readonly leastBits?: number;
  readonly backend: FieldBackend;
}

interface OpenView {
  readonly name: string;
  readonly prepare: string;
  readonly modulusBits: number;
  readonly fallback: boolean;
  readonly kernels: readonly (KernelView & { readonly bits: number })[];
}

export class OpenFieldUnit extends RegisterUnit {
  /** A function that checks a modulus and works out its constants, and returns one that chooses it. */
  readonly prepare: string;
  private readonly arithmetic: OpenArithmetic;
  private readonly fallback: boolean;
  private leastBits: number = Number.POSITIVE_INFINITY;

  static for({ module, delivery }: Context, arithmetic: OpenArithmetic): OpenFieldUnit {
    const { modulusBits, leastBits = 1, backend } = arithmetic;
    const key = ["open", backend, modulusBits, delivery.wasm, delivery.fallback].join(" ");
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

  async render(): Promise<string> {
    const { name, prepare, fallback } = this;
    const { modulusBits, backend } = this.arithmetic;
    this.completeUses();
    const kernels: OpenView["kernels"][number][] = [];
    for (const bits of backend === "wasm" ? openSizesFor(this.leastBits, modulusBits) : []) {
      const arithmetic = { modulus: powerOfTwo(bits) - 1n, isOpen: true, reduction: undefined, formulas: [] };
      kernels.push({ bits, ...(await this.addKernel(`${name}_${bits}`, arithmetic)) });
    }
    this.module.uses.open ||= kernels.length > 0;
    return this.module.render<OpenView>("units/open-field", { name, prepare, modulusBits, fallback, kernels });
  }
}
