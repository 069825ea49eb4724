// pow, invert, sqrt and legendre in Fp2 = Fp[u] / (u^2 - N).
import { plain } from "../check/points.js";
import { REFUSED, type Trial } from "../check/run.js";
import { type FieldBackend, FieldUnit } from "../emit/field-unit.js";
import { FormulaUnit } from "../emit/formula-unit.js";
import type { Context } from "../emit/module.js";
import { addChain, programFor } from "../emit/power.js";
import { describeCost, POWERS } from "../emit/statements.js";
import type { Template } from "../emit/templates.js";
import { InputError } from "../errors.js";
import { formulaCost, recordFormula, relativeCost } from "../formula/formula.js";
import { fp2Formulas } from "../formula/fp2.js";
import { type Numeric, readNumber } from "../input/expression.js";
import type { Host } from "../input/host.js";
import type { Workload } from "../kernel/unrolled/choice.js";
import type { FieldElement } from "../math/curve.js";
import { FiniteField } from "../math/finite-field.js";
import { centredMod, jacobi } from "../math/modular.js";
import { describeNumber } from "../math/notation.js";
import type { Random } from "../math/random.js";
import { chooseFormulaBackend, powerOn, SQUARE_COSTS } from "./backend.js";
import type { OptionsOf, Plan } from "./definition.js";
import { asksForPower, describeDivsteps } from "./divsteps.js";
import type { ChainOptions, FP2_OPTIONS } from "./options.js";
import { readPrime, shown } from "./power.js";
import { planRoot } from "./roots.js";

type Options = ChainOptions & OptionsOf<typeof FP2_OPTIONS> & { modulus?: Numeric; variableTime?: boolean };

export interface Fp2 {
  readonly base: FiniteField;
  readonly backend: FieldBackend;
  readonly options: Options;
}

interface Fp2View {
  readonly name: string;
  readonly unit: FormulaUnit;
  readonly field: FieldUnit;
  /** The lines of the comment that name the field. */
  readonly description: readonly string[];
  /** A helper from a register to a register, where the job has one. */
  readonly helper: string | undefined;
  readonly cost: string;
}

const POW: Template<Fp2View & { e: string }> = { path: "fp2/pow" };
const SQRT: Template<Fp2View> = { path: "fp2/sqrt" };
const OF_NORM: Readonly<Record<"invert" | "legendre", Template<Fp2View & { timing: string; variableTime: number }>>> = {
  invert: { path: "fp2/invert" },
  legendre: { path: "fp2/legendre" },
};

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
  const n = centredMod(readNumber("non-residue", nonResidue ?? -1, { host, modulus: p }), p);
  if (jacobi(n, p) !== -1) {
    let least = 2n;
    while (jacobi(least, p) !== -1) least++;
    throw new InputError(`${describeNumber(n)} is a square modulo p; give another \`nonResidue\`, such as ${least}`);
  }
  return { base: new FiniteField(p, 2, n), backend: chooseFormulaBackend(p, options), options };
}

export function fp2PowerPlan(fp2: Fp2, exponent: bigint): Plan {
  const { base, backend, options } = fp2;
  const [sqr, mul] = workloadOf(base).map(({ formula }) => formulaCost(formula, SQUARE_COSTS[backend]));
  const main = { exponent, signed: false, squareCost: options.squareCost ?? relativeCost(sqr, mul) };
  return {
    exports: [""],
    problems: [main],
    main,
    write(context) {
      const view = viewOf(fp2, context);
      const program = programFor(main, context);
      const chain = { name: `${context.name}Chain`, purpose: "x^e", program, vocabulary: POWERS, provider: view.unit };
      const helper = exponent === 0n ? undefined : addChain(context, chain);
      const cost = describeCost(program, POWERS);
      context.module.add(POW, { ...view, helper, cost, e: shown(exponent, context) });
      return { backend, cost };
    },
    trials: trialsOf(base, (x) => ({ expected: plain(base.pow(x, exponent)) })),
  };
}

export function fp2RootPlan(fp2: Fp2): Plan {
  const { base, backend, options } = fp2;
  const root = planRoot(base, false, backend, options);
  const isRootOf = (x: FieldElement, { c0, c1 }: Record<string, bigint>): boolean =>
    base.equals(base.mul([c0, c1], [c0, c1]), x);
  return {
    exports: [""],
    problems: root.problems,
    write(context) {
      const view = viewOf(fp2, context);
      const { root: helper, cost } = root.write(view.unit, context);
      context.module.add(SQRT, { ...view, helper, cost });
      return { backend, cost };
    },
    trials: trialsOf(base, (x) => (base.isSquare(x) ? { accepts: (y) => isRootOf(x, y) } : REFUSED)),
  };
}

/** Both come down to the same job on the norm, in Fp. */
export function fp2NormPlan(fp2: Fp2, job: keyof typeof OF_NORM): Plan {
  const { base, backend, options } = fp2;
  const { p } = base;
  const power = asksForPower(options) && powerOn(backend, job === "invert" ? p - 2n : p >> 1n, p, options);
  const inverseOf = (x: FieldElement): Outcome => (base.isZero(x) ? REFUSED : { expected: plain(base.div([1n], x)) });
  return {
    exports: [""],
    problems: power ? [power] : [],
    write(context) {
      const view = viewOf(fp2, context);
      const steps = describeDivsteps(p, options.variableTime);
      if (options.variableTime) view.field.allowVariableTime();
      const program = power && programFor(power, context);
      const chain = { name: `${context.name}Chain`, purpose: "The norm's power", vocabulary: POWERS };
      const helper = program ? addChain(context, { ...chain, program, provider: view.field }) : undefined;
      const cost = program ? describeCost(program, POWERS) : steps.cost;
      context.module.add(OF_NORM[job], { ...view, ...steps, helper, cost });
      return { backend, cost };
    },
    trials: trialsOf(base, job === "invert" ? inverseOf : (x) => ({ expected: jacobi(base.norm(x), p) })),
  };
}

function workloadOf(base: FiniteField): Workload {
  return Object.entries(WEIGHTS).map(([name, weight]) => ({
    formula: recordFormula(name, fp2Formulas(base)[name], base),
    weight,
  }));
}

function viewOf({ base, backend }: Fp2, context: Context): Omit<Fp2View, "helper" | "cost"> {
  const { module, name } = context;
  const field = FieldUnit.for(context, { modulus: base.p, backend }, workloadOf(base));
  const description = [`- p = ${describeNumber(base.p)}`, `- u^2 = ${describeNumber(base.nonResidue)}`];
  const specification = { kind: "fp2", base, elements: 1, definitions: fp2Formulas(base), weights: WEIGHTS, view: {} };
  const unit = module.unit(
    `${field.name} fp2 ${base.nonResidue}`,
    () => new FormulaUnit(module, field, { ...specification, description: ["Arithmetic in Fp2.", "", ...description] }),
  );
  return { name, unit, field, description };
}

type Outcome = { expected: unknown } | { accepts(result: never): boolean } | typeof REFUSED;

function trialsOf(base: FiniteField, outcomeOf: (x: FieldElement) => Outcome): Plan["trials"] {
  return (name: string, random: Random): Trial[] => {
    const any = [-random.bigintBelow(base.p << 8n), random.bigintBelow(base.p)];
    const values = [[0n, 0n], [-1n, 0n], [base.nonResidue, 0n], [0n, 1n], any, base.mul(any, any)];
    return values.map((x) => ({ name, inputs: [plain(x)], ...outcomeOf(x) }));
  };
}
