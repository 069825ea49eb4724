// The arithmetic modulo one number, on registers, that a module's functions share.
import { buildKernel, type Feature, POWERS_ONLY, reductionFor } from "../kernel/kernel.js";
import type { Workload } from "../kernel/unrolled/choice.js";
import type { Reduction } from "../kernel/unrolled/reduction.js";
import { transferWords, withCustomSection } from "../kernel/wasm.js";
import type { KeptRegisters } from "../kernel/wipe.js";
import { type Folding, foldingFor } from "./folding.js";
import { SPARE_BITS } from "./formula-code.js";
import { MARK } from "./header.js";
import type { Context, Delivery, ModuleWriter, Unit } from "./module.js";
import type { Provider } from "./provider.js";
import type { Template } from "./templates.js";

export type FieldBackend = "wasm" | "bigint";

export interface Arithmetic {
  readonly modulus: bigint;
  readonly backend: FieldBackend;
}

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
export const FIELD_USES: readonly string[] = [...Object.keys(OPERATIONS), "registers", "divsteps", "read", "compare"];

interface FieldView {
  readonly name: string;
  readonly cache: string;
  readonly modulus: bigint;
  readonly folding: Folding | undefined;
  readonly hasBigint: boolean;
  /** The count of registers, where more may be asked for at run time. */
  readonly heapStart: number | undefined;
  readonly kernel: { readonly description: string; readonly source: string; readonly bufferBytes: number } | undefined;
}

const FIELD: Template<FieldView> = { path: "units/field" };

export class FieldUnit implements Unit, Provider {
  readonly name: string;
  readonly width: number = 1;
  readonly hasBigint: boolean;
  private readonly wasm: Delivery["wasm"];
  private readonly module: ModuleWriter;
  private readonly arithmetic: Arithmetic;
  private readonly reduction: Reduction | undefined;
  private readonly features: Set<Feature> = new Set();
  private formulas: Workload = [];
  private registers: number = 0;
  private readonly kept: KeptRegisters[] = [];
  private hasListing: boolean = false;

  /** Users share a kernel just where each would choose the same limbs and reduction for its own workload. */
  static for(
    { module, delivery }: Context,
    { modulus, backend }: Arithmetic,
    workload: Workload = POWERS_ONLY,
  ): FieldUnit {
    const reduction = backend === "wasm" ? reductionFor(modulus, workload) : undefined;
    const key = [
      "field",
      backend,
      modulus,
      delivery.wasm,
      delivery.fallback,
      reduction?.name,
      reduction?.cost,
      JSON.stringify(reduction?.radix),
    ];
    const unit = module.unit(key.join(" "), () => new FieldUnit(module, { modulus, backend }, reduction, delivery));
    unit.hasListing ||= delivery.wat;
    return unit;
  }

  private constructor(
    module: ModuleWriter,
    arithmetic: Arithmetic,
    reduction: Reduction | undefined,
    delivery: Delivery,
  ) {
    this.hasBigint = arithmetic.backend === "bigint" || delivery.fallback;
    this.wasm = delivery.wasm;
    this.module = module;
    this.arithmetic = arithmetic;
    this.reduction = reduction;
    this.name = module.identifiers.fresh("field");
  }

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

  /** Until then, the kernel takes the fixed steps whatever it is told. */
  allowVariableTime(): void {
    this.features.add("variableTime");
  }

  addFormulas(formulas: Workload): void {
    this.provide("formulas");
    this.formulas = [...this.formulas, ...formulas];
  }

  async render(): Promise<string> {
    const { module, name, registers, reduction, formulas, features } = this;
    const { modulus, backend } = this.arithmetic;
    const { uses } = module;
    uses.registers ||= registers > 0;
    uses.divsteps ||= features.has("invert") || features.has("jacobi");
    uses.inverse ||= uses.invert;
    uses.jacobi ||= uses.symbol;
    uses.read ||= uses.registers || uses.inverse;
    uses.compare ||= uses.equal || uses.finder;
    const folding = registers > 0 ? foldingFor(modulus, SPARE_BITS) : undefined;
    const view = {
      name,
      cache: module.identifiers.fresh(`${name}Cache`),
      modulus,
      folding,
      hasBigint: this.hasBigint,
      heapStart: features.has("heap") ? registers : undefined,
    };
    if (backend === "bigint") return module.render(FIELD, { ...view, kernel: undefined });
    const { bytes, description, listing } = await buildKernel({
      modulus,
      registers,
      kept: this.kept,
      reduction,
      formulas,
      features,
    });
    if (this.hasListing) module.addListing(name, listing());
    const isInline = this.wasm === "inline";
    const source = isInline
      ? `${module.use("fromBase64")}("${Buffer.from(bytes).toString("base64")}")`
      : module.addAsset(name, withCustomSection(bytes, MARK), this.wasm === "import" ? "" : "?module");
    return module.render(FIELD, { ...view, kernel: { description, source, bufferBytes: 8 * transferWords(modulus) } });
  }
}
