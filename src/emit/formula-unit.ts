import { type Definition, type Formula, recordFormula } from "../formula/formula.js";
import { kebabCase } from "../input/names.js";
import type { FiniteField } from "../math/finite-field.js";
import type { FieldUnit } from "./field-unit.js";
import { FormulaPrinter, type FormulaView } from "./formula-code.js";
import type { ModuleWriter, Unit } from "./module.js";
import type { Provider } from "./provider.js";
import type { Template } from "./templates.js";

export interface FormulaUnitSpecification {
  /** Its name in generated code, and the folder in `templates/` that holds its parts. */
  readonly kind: string;
  /** The lines of its comment. */
  readonly description: readonly string[];
  /** What its formulas compute in. */
  readonly base: FiniteField;
  /** The elements of that in one value. */
  readonly elements: number;
  readonly definitions: Readonly<Record<string, Definition>>;
  /** How often the formulas that matter for speed run. */
  readonly weights: Readonly<Record<string, number>>;
  /** What its parts are told, beside `unit` and `field`. */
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

const FORMULAS: Template<UnitView> = { path: "units/formulas" };

/** Formulas over a field's registers, such as a curve's. Only those that some function calls are written. */
export class FormulaUnit implements Unit, Provider {
  readonly name: string;
  readonly width: number;
  readonly field: FieldUnit;
  private readonly module: ModuleWriter;
  private readonly specification: FormulaUnitSpecification;
  private readonly definitions: Map<string, Definition>;
  private readonly used: Set<string> = new Set();
  private readonly parts: Map<string, string> = new Map();

  constructor(module: ModuleWriter, field: FieldUnit, specification: FormulaUnitSpecification) {
    this.module = module;
    this.field = field;
    this.specification = specification;
    this.definitions = new Map(Object.entries(specification.definitions));
    this.name = module.identifiers.fresh(specification.kind);
    this.width = specification.elements * specification.base.degree;
  }

  /** Adds formulas that only some jobs know of. A name means the same formula to all of them. */
  define(definitions: Readonly<Record<string, Definition>>): this {
    for (const [name, definition] of Object.entries(definitions)) this.definitions.set(name, definition);
    return this;
  }

  allocate(count: number): number {
    return this.field.allocate(count);
  }

  provide(operation: string): boolean {
    if (this.definitions.has(operation)) this.used.add(operation);
    return this.used.has(operation);
  }

  part(part: string): string {
    const { kind, view } = this.specification;
    return this.once(part, (wanted) =>
      this.module.addHelper(wanted, { path: `${kind}/${kebabCase(part)}` }, { ...view, unit: this, field: this.field }),
    );
  }

  /** Writes a helper that all the unit's users share, and returns its name. */
  once(part: string, write: (wanted: string) => string): string {
    const wanted = part + this.name.slice(this.specification.kind.length);
    if (!this.parts.has(part)) this.parts.set(part, write(wanted));
    return this.parts.get(part) as string;
  }

  render(): string {
    const { module, name, field, width } = this;
    const { base, description, weights } = this.specification;
    const formulas = [...this.definitions].flatMap(([own, definition]): Formula[] =>
      this.used.has(own) ? [recordFormula(own, definition, base)] : [],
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
    return module.render(FORMULAS, {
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
