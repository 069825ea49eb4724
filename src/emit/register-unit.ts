// What the arithmetic modulo a fixed number and modulo one that comes at run time have in common.

import { withCustomSection } from "../kernel/assembler.js";
import { buildKernel, type Feature, type Kernel, type KernelSpecification } from "../kernel/kernel.js";
import { MOST_BITS_WITHOUT_GAIN, wideReductionFor } from "../kernel/selection.js";
import type { KeptRegisters } from "../kernel/wipe.js";
import { bitLength } from "../math/bits.js";
import { CONTRACT_MARK } from "../prover/kernels.js";
import { MARK } from "./header.js";
import type { Delivery, ModuleWriter, Unit } from "./module.js";
import { OF_REGISTERS, OPERATIONS } from "./operations.js";
import type { OnKernelView, Provider } from "./provider.js";

export type FieldBackend = "wasm" | "bigint";

export interface KernelView {
  readonly description: string;
  /** An expression that starts it, or throws. */
  readonly start: string;
}

export abstract class RegisterUnit implements Unit, Provider {
  readonly name: string;
  readonly width: number = 1;
  protected readonly module: ModuleWriter;
  protected readonly features: Set<Feature> = new Set();
  protected registers: number = 0;
  private hasListing: boolean = false;
  private isWide: boolean = false;
  private readonly delivery: Delivery;
  private readonly kept: KeptRegisters[] = [];

  protected constructor(module: ModuleWriter, delivery: Delivery, wanted: string) {
    this.module = module;
    this.delivery = delivery;
    this.name = module.identifiers.fresh(wanted);
  }

  abstract render(): Promise<string>;

  /** Functions that share the unit get all that any of them asks for. */
  serve({ wat, wide }: Delivery): this {
    this.hasListing ||= wat;
    this.isWide ||= wide;
    return this;
  }

  allocate(count: number, areKept: boolean = false): number {
    if (areKept) this.kept.push({ first: this.registers, count });
    for (const use of ["registers", "write"]) this.module.uses[use] ||= count > 0;
    this.registers += count;
    return this.registers - count;
  }

  /** Until then, the kernel takes the fixed steps whatever it is told. */
  allowVariableTime(): void {
    this.features.add("variableTime");
  }

  provide(operation: string): boolean {
    if (!Object.hasOwn(OPERATIONS, operation)) return OF_REGISTERS.includes(operation);
    const { kernel = [], shared = [] } = OPERATIONS[operation];
    for (const use of [operation, ...shared]) this.module.uses[use] = true;
    for (const feature of kernel) this.features.add(feature);
    return true;
  }

  /** Statements that handle a secret, and then clear what they leave behind, whether they return or throw. */
  wipedAfter(statements: string, cleanUp?: string): string {
    this.provide("wipe");
    this.module.unitsWithSecrets.add(this);
    const [indent] = /^ */.exec(statements) as RegExpExecArray;
    const calls = [`${this.module.use("clearTraces")}(${this.name})`, ...(cleanUp ? [`${cleanUp}()`] : [])];
    const clear = calls.map((call) => `${indent}  ${call};`).join("\n");
    return `${indent}try {\n${statements.replace(/^(?=.)/gm, "  ")}${indent}} finally {\n${clear}\n${indent}}\n`;
  }

  onKernel(): OnKernelView {
    this.provide("isKernel");
    return { name: this.name, prepare: undefined, modulusBits: undefined };
  }

  /** Builds a kernel, and puts it into the module or beside it. */
  protected async addKernel(
    name: string,
    arithmetic: Pick<KernelSpecification, "modulus" | "takesModulus" | "reduction" | "formulas">,
  ): Promise<KernelView> {
    const { module, registers, kept, features } = this;
    const specification = { ...arithmetic, registers, kept, features };
    const plain = await buildKernel(specification);
    const start = this.startOf(name, plain);
    if (!this.isWide) return { description: plain.description, start };

    const { modulus, formulas, takesModulus } = arithmetic;
    if (registers === 0 || bitLength(modulus) <= MOST_BITS_WITHOUT_GAIN) {
      const cause = registers === 0 ? "it multiplies no residues" : `its modulus has only ${bitLength(modulus)} bits`;
      if (!takesModulus) module.remarks.push(`${this.name}() has no wide kernel, which would gain nothing: ${cause}`);
      return { description: `${plain.description}. A wide one would gain nothing`, start };
    }
    const reduction = takesModulus ? undefined : wideReductionFor(modulus, formulas);
    const wide = await buildKernel({ ...specification, isWide: true, reduction });
    module.wideKernels.push({ bytes: wide.bytes, lowered: wide.lowered as Uint8Array });
    return {
      description: `${plain.description}. Where the engine has wide arithmetic: ${wide.description}`,
      start: `${module.use("unlessRefused")}(() => ${this.startOf(`${name}_wide`, wide)}) ?? ${start}`,
    };
  }

  private startOf(name: string, kernel: Kernel): string {
    const contract = `/* ${CONTRACT_MARK} ${JSON.stringify(kernel.contract)} */`;
    return `${this.module.use("instantiate")}(${contract} ${this.sourceOf(name, kernel)})`;
  }

  private sourceOf(name: string, { bytes, lowered, listing }: Kernel): string {
    const { module, delivery } = this;
    if (this.hasListing) module.addListing(name, listing());
    // A host that cannot compile an imported file refuses the whole module, so a wide kernel is always inline.
    if (delivery.wasm === "inline" || lowered)
      return `${module.use("fromBase64")}("${Buffer.from(bytes).toString("base64")}")`;
    return module.addAsset(name, withCustomSection(bytes, MARK), delivery.wasm);
  }
}
