import { isDeepStrictEqual } from "node:util";
import { CheckError } from "../errors.js";
import { type Definition, type Formula, recordFormula } from "../formula/formula.js";
import { kebabCase } from "../input/letter-case.js";
import type { FiniteField } from "../math/finite-field.js";
import type { FieldUnit } from "./field-unit.js";
import { FormulaPrinter, type FormulaView } from "./formula-code.js";
import type { ModuleWriter, Unit } from "./module.js";
import type { Provider } from "./provider.js";

export interface FormulaUnitSpecification {
  /** Its name in generated code. */
  readonly kind: string;
  /** The folder in `templates/` that holds the helpers that its users share. */
  readonly folder: string;
  /** The helpers for which another one serves. */
  readonly substitutes?: Readonly<Record<string, string>>;
  /** The lines of its comment. */
  readonly description: readonly string[];
  /** What its formulas compute in. */
  readonly base: FiniteField;
  /** The elements of that in one value. */
  readonly elements: number;
  readonly definitions: Readonly<Record<string, Definition>>;
  /** How often the formulas that matter for speed run. */
  readonly weights: Readonly<Record<string, number>>;
  /** What those helpers are told, beside `unit` and `field`. */
  readonly view: object;
}

interface UnitView {
  readonly name: string;
  readonly names: Readonly<Record<"cache" | "type" | "onBigint", string>>;
  readonly description: readonly string[];
  readonly field: string;
  readonly hasBigint: boolean;
  readonly width: number;
  readonly formulas: readonly FormulaView[];
  readonly constants: readonly string[];
  readonly reduces: boolean;
  readonly fp2: { readonly calls: string; readonly p: bigint; readonly nonResidue: bigint } | undefined;
}

/** Formulas over a field's registers, such as a curve's. Only those that some function calls are written. */
export class FormulaUnit implements Unit, Provider {
  readonly name: string;
  readonly width: number;
  readonly field: FieldUnit;
  private readonly module: ModuleWriter;
  private readonly specification: FormulaUnitSpecification;
  private readonly definitions: Map<string, Definition>;
  private readonly used: Set<string> = new Set();

  constructor(module: ModuleWriter, field: FieldUnit, specification: FormulaUnitSpecification) {
    this.module = module;
    this.field = field;
    this.specification = specification;
    this.definitions = new Map(Object.entries(specification.definitions));
    this.name = module.identifiers.fresh(specification.kind);
    this.width = specification.elements * specification.base.degree;
  }

  /** Adds formulas that only some jobs know of. A name must mean the same formula to all of them. */
  define(definitions: Readonly<Record<string, Definition>>): this {
    for (const [name, definition] of Object.entries(definitions)) {
      if (!this.isFreeFor(name, definition)) throw new CheckError(`two formulas are both named ${name}`);
      this.definitions.set(name, definition);
    }
    return this;
  }

  /** Adds a formula that jobs may have several versions of, and returns the name that this version gets. */
  defineVersion(wanted: string, definition: Definition): string {
    let name = wanted;
    for (let version = 2; !this.isFreeFor(name, definition); version++) name = `${wanted}${version}`;
    this.define({ [name]: definition });
    return name;
  }

  private isFreeFor(name: string, definition: Definition): boolean {
    return isDeepStrictEqual(this.definitions.get(name) ?? definition, definition);
  }

  allocate(count: number, areKept?: boolean): number {
    return this.field.allocate(count, areKept);
  }

  provide(operation: string): boolean {
    if (this.definitions.has(operation)) this.used.add(operation);
    return this.used.has(operation);
  }

  sharedHelper(wanted: string): string {
    const { folder, view, substitutes = {} } = this.specification;
    const helper = substitutes[wanted] ?? wanted;
    return this.share(helper, `${folder}/${kebabCase(helper)}`, view);
  }

  /** Writes a helper once for all the unit's users that give the same view, and returns its name. It adds `unit` and `field`. */
  share<View extends object>(helper: string, template: string, view: View): string {
    const wanted = helper + this.name.slice(this.specification.kind.length);
    return this.module.shareHelper(this, wanted, template, { ...view, unit: this, field: this.field });
  }

  render(): string {
    const { module, name, field, width } = this;
    const { base, description, weights } = this.specification;
    const formulas = [...this.definitions].flatMap(([operation, definition]): Formula[] =>
      this.used.has(operation) ? [recordFormula(operation, definition, base)] : [],
    );
    if (formulas.length === 0) return "";
    field.addFormulas(
      formulas.map((formula) => ({
        formula: { ...formula, name: `${name}.${formula.name}` },
        weight: weights[formula.name] ?? 0,
      })),
    );
    const printer = new FormulaPrinter(base, module.constant(base.p, "PRIME"));
    const views = formulas.map((formula) => printer.print(formula));
    const { constants, calls } = printer.shared();
    const wanted = [`${name}Cache`, `${name[0].toUpperCase()}${name.slice(1)}Formulas`, `${name}OnBigint`];
    const [cache, type, onBigint] = wanted.map((identifier) => module.identifiers.fresh(identifier));
    return module.render<UnitView>("units/formulas", {
      name,
      names: { cache, type, onBigint },
      description,
      field: field.name,
      hasBigint: field.hasBigint,
      width,
      formulas: views,
      constants,
      reduces: calls.includes("reduce"),
      fp2: base.degree === 2 ? { calls: calls.join(", "), p: base.p, nonResidue: base.nonResidue } : undefined,
    });
  }
}
