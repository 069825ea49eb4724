// The arithmetic modulo a number that comes at run time. Its operations are for the modulus that was chosen last.

import { inverseSizesFor, kernelSizesFor } from "../kernel/selection.js";
import { powerOfTwo } from "../math/bits.js";
import type { Context, Delivery, ModuleWriter } from "./module.js";
import type { OnKernelView } from "./provider.js";
import { type FieldBackend, type KernelView, RegisterUnit } from "./register-unit.js";

export interface AnyModulusArithmetic {
  /** The most bits of a modulus, and the fewest that need a fast kernel. */
  readonly modulusBits: number;
  readonly leastBits?: number;
  readonly backend: FieldBackend;
  /** Such a unit has division steps and no registers, in kernels of its own sizes. */
  readonly isForInverses?: boolean;
}

interface AnyModulusView {
  readonly name: string;
  readonly prepare: string;
  readonly modulusBits: number;
  readonly fallback: boolean;
  readonly isForInverses: boolean | undefined;
  readonly forget: string | undefined;
  readonly kernels: readonly (KernelView & { readonly bits: number })[];
}

export class AnyModulusUnit extends RegisterUnit {
  /** A function that checks a modulus and works out its constants, and returns one that chooses it. */
  readonly prepare: string;
  private readonly arithmetic: AnyModulusArithmetic;
  private readonly fallback: boolean;
  /** Released projects have the files of its kernels under this name. */
  private readonly fileName: string;
  private forgetName: string | undefined;
  private leastBits: number = Number.POSITIVE_INFINITY;

  static for({ module, delivery }: Context, arithmetic: AnyModulusArithmetic): AnyModulusUnit {
    const { modulusBits, leastBits = 1, backend, isForInverses } = arithmetic;
    const key = ["any modulus", isForInverses, backend, modulusBits, delivery.wasm, delivery.fallback].join(" ");
    const unit = module.unit(key, () => new AnyModulusUnit(module, arithmetic, delivery)).serve(delivery);
    unit.leastBits = Math.min(unit.leastBits, leastBits);
    return unit;
  }

  private constructor(module: ModuleWriter, arithmetic: AnyModulusArithmetic, delivery: Delivery) {
    super(module, delivery, "runTimeField");
    this.fileName = module.fileNames.fresh("openField");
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
    const kernels: AnyModulusView["kernels"][number][] = [];
    const sizes = isForInverses ? inverseSizesFor(modulusBits) : kernelSizesFor(this.leastBits, modulusBits);
    for (const bits of backend === "wasm" ? sizes : []) {
      const arithmetic = { modulus: powerOfTwo(bits) - 1n, takesModulus: true, reduction: undefined, formulas: [] };
      kernels.push({ bits, ...(await this.addKernel(`${this.fileName}_${bits}`, arithmetic)) });
    }
    this.module.uses.setModulus ||= kernels.length > 0 || forget !== undefined;
    return this.module.render<AnyModulusView>("units/any-modulus-field", {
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
