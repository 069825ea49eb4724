// What the jobs in Fp2 = Fp[u] / (u^2 - N) share.

import { plain } from "../../check/points.js";
import { mistyped, type Outcome, type Trial } from "../../check/trial.js";
import { FieldUnit } from "../../emit/field-unit.js";
import { FormulaUnit } from "../../emit/formula-unit.js";
import type { Context } from "../../emit/module.js";
import type { FieldBackend } from "../../emit/register-unit.js";
import { InputError } from "../../errors.js";
import { recordFormula } from "../../formula/formula.js";
import { fp2Formulas } from "../../formula/fp2.js";
import { type Numeric, readResidue } from "../../input/expression.js";
import type { Host } from "../../input/host.js";
import { readPrime } from "../../input/modulus.js";
import type { Workload } from "../../kernel/unrolled/choice.js";
import type { FieldElement } from "../../math/curve.js";
import { FiniteField } from "../../math/finite-field.js";
import { centredMod, jacobi } from "../../math/modular.js";
import { describeNumber } from "../../math/notation.js";
import type { Random } from "../../math/random.js";
import { chooseFormulaBackend } from "../../plan/backend.js";
import type { OptionsOf, Plan } from "../../plan/definition.js";
import type { ChainOptions, FP2_OPTIONS } from "../../plan/options.js";

type Options = ChainOptions & OptionsOf<typeof FP2_OPTIONS> & { modulus?: Numeric; variableTime?: boolean };

export interface Fp2 {
  readonly base: FiniteField;
  readonly backend: FieldBackend;
  readonly options: Options;
}

export interface Fp2View {
  readonly name: string;
  readonly unit: FormulaUnit;
  readonly field: FieldUnit;
  /** The lines of the comment that name the field. */
  readonly description: readonly string[];
  /** A helper from a register to a register, where the job has one. */
  readonly helper: string | undefined;
  readonly cost: string;
}

const WEIGHTS: Readonly<Record<string, number>> = { sqr: 5, mul: 1 };

/** Nothing, unless the job asks for Fp2. */
export function readFp2(options: Options, host: Host): Fp2 | undefined {
  const { fp2, nonResidue, modulus, template, backend } = options;
  if (!fp2 && nonResidue !== undefined) throw new InputError("without `fp2`, `nonResidue` would do nothing");
  if (!fp2) return undefined;
  if (template !== undefined || backend === "generic")
    throw new InputError("a template or the generic backend brings its own field, so `fp2` would do nothing");
  if (modulus === undefined) throw new InputError("`fp2` needs `modulus`");
  const p = readPrime(modulus, host);
  if (p === 2n) throw new InputError("modulus: `fp2` needs an odd prime");
  const n = centredMod(readResidue("non-residue", nonResidue ?? -1, { host, modulus: p }), p);
  if (jacobi(n, p) !== -1)
    throw new InputError(
      `${describeNumber(n)} is a square modulo p; give another \`nonResidue\`, such as ${new FiniteField(p, 1).nonSquare()[0]}`,
    );
  return { base: new FiniteField(p, 2, n), backend: chooseFormulaBackend(p, options), options };
}

export function fp2Workload(base: FiniteField): Workload {
  return Object.entries(WEIGHTS).map(([name, weight]) => ({
    formula: recordFormula(name, fp2Formulas(base)[name], base),
    weight,
  }));
}

export function fp2View({ base, backend }: Fp2, context: Context): Omit<Fp2View, "helper" | "cost"> {
  const { module, name } = context;
  const field = FieldUnit.for(context, { modulus: base.p, backend }, fp2Workload(base));
  const description = [`- p = ${describeNumber(base.p)}`, `- u^2 = ${describeNumber(base.nonResidue)}`];
  const specification = {
    kind: "fp2",
    folder: "routines/fp2",
    base,
    elements: 1,
    definitions: fp2Formulas(base),
    weights: WEIGHTS,
    view: {},
  };
  const unit = module.unit(
    `${field.name} fp2 ${base.nonResidue}`,
    () => new FormulaUnit(module, field, { ...specification, description: ["Arithmetic in Fp2.", "", ...description] }),
  );
  return { name, unit, field, description };
}

export function fp2Trials(base: FiniteField, outcomeOf: (x: FieldElement) => Outcome): Plan["trials"] {
  return (name: string, random: Random): Trial[] => {
    const any = [-random.bigintBelow(base.p << 8n), random.bigintBelow(base.p)];
    const values = [[0n, 0n], [-1n, 0n], [base.nonResidue, 0n], [0n, 1n], any, base.mul(any, any), base.nonSquare()];
    return [
      ...values.map((x) => ({ name, inputs: [plain(x)], ...outcomeOf(x) })),
      ...[{ c0: 1n }, { c1: 1n }].map((x) => ({ name, inputs: [x], ...mistyped() })),
    ];
  };
}
