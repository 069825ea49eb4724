// What the arithmetic modulo a fixed number and modulo one that comes at run time have in common.
import { buildKernel, type Feature, type Kernel, type KernelSpecification } from "../kernel/kernel.js";
import { withCustomSection } from "../kernel/wasm.js";
import type { KeptRegisters } from "../kernel/wipe.js";
import { MARK } from "./header.js";
import type { Delivery, ModuleWriter, Unit } from "./module.js";
import type { Provider } from "./provider.js";

export type FieldBackend = "wasm" | "bigint";

/** Each operation, with what it needs of the kernel. `templates/support/types/field.hbs` says what they do. */
const OPERATIONS: Readonly<Record<string, readonly Feature[]>> = {
  load: [],
  store: [],
  storeBytes: [],
  wipe: ["wipe"],
  room: ["heap"],
  snapshot: ["heap"],
  mul: [],
  sqr: [],
  equal: [],
  finder: [],
  formulas: [],
  lookUp: ["lookUp"],
  inverse: ["invert"],
  invert: ["invert"],
  jacobi: ["jacobi"],
  symbol: ["jacobi"],
};

/** What the shared support may be asked for: each operation, and the groups that several of them need. */
export const FIELD_USES: readonly string[] = [
  ...Object.keys(OPERATIONS),
  "registers",
  "divsteps",
  "read",
  "compare",
  "open",
];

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
  protected hasListing: boolean = false;
  private readonly delivery: Delivery;
  private readonly kept: KeptRegisters[] = [];

  protected constructor(module: ModuleWriter, delivery: Delivery, wanted: string) {
    this.module = module;
    this.delivery = delivery;
    this.name = module.identifiers.fresh(wanted);
  }

  abstract render(): Promise<string>;

  allocate(count: number, areKept: boolean = false): number {
    if (areKept) this.kept.push({ first: this.registers, count });
    this.registers += count;
    return this.registers - count;
  }

  provide(operation: string): boolean {
    if (!Object.hasOwn(OPERATIONS, operation)) return false;
    this.module.uses[operation] = true;
    for (const feature of OPERATIONS[operation]) this.features.add(feature);
    return true;
  }

  /** Statements that handle a secret, and then clear what they leave behind, whether they return or throw. */
  wipedAfter(statements: string): string {
    this.provide("wipe");
    const inner = statements.replace(/^(?=.)/gm, "  ");
    return `  try {\n${inner}  } finally {\n    ${this.module.use("clearTraces")}(${this.name});\n  }\n`;
  }

  /** Tells the shared support what follows from the operations that were asked for. */
  protected completeUses(): void {
    const { uses } = this.module;
    uses.registers ||= this.registers > 0;
    uses.divsteps ||= this.features.has("invert") || this.features.has("jacobi");
    uses.inverse ||= uses.invert;
    uses.jacobi ||= uses.symbol;
    uses.read ||= uses.registers || uses.inverse;
    uses.compare ||= uses.equal || uses.finder;
  }

  /** Builds a kernel, and puts it into the module or beside it. */
  protected async addKernel(
    name: string,
    arithmetic: Pick<KernelSpecification, "modulus" | "isOpen" | "reduction" | "formulas">,
  ): Promise<KernelView> {
    const { module, registers, kept, features } = this;
    const kernel = await buildKernel({ ...arithmetic, registers, kept, features });
    return { description: kernel.description, start: `${module.use("instantiate")}(${this.sourceOf(name, kernel)})` };
  }

  private sourceOf(name: string, { bytes, listing }: Kernel): string {
    const { module, delivery } = this;
    if (this.hasListing) module.addListing(name, listing());
    if (delivery.wasm === "inline") return `${module.use("fromBase64")}("${Buffer.from(bytes).toString("base64")}")`;
    return module.addAsset(name, withCustomSection(bytes, MARK), delivery.wasm === "import" ? "" : "?module");
  }
}
