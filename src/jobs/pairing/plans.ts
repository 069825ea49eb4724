import { type FieldBackend, FieldUnit } from "../../emit/field-unit.js";
import { FormulaUnit } from "../../emit/formula-unit.js";
import type { Context } from "../../emit/module.js";
import { addChain, programFor } from "../../emit/power.js";
import { callsUsed, describeCost, POINTS, POWERS, registerCode, type Vocabulary } from "../../emit/statements.js";
import type { Template } from "../../emit/templates.js";
import { type Definition, type Formula, formulaCost, recordFormula, relativeCost } from "../../formula/formula.js";
import { fieldOf } from "../../math/curve.js";
import type { Problem } from "../../search/method.js";
import { chooseFormulaBackend, SQUARE_COSTS } from "../backend.js";
import type { Plan } from "../definition.js";
import type { ChainOptions } from "../options.js";
import { type Family, readFamily } from "./families.js";
import { lineFormulas, towerFormulas } from "./formulas.js";
import { finalExponentiationTrials, pairingTrials } from "./trials.js";

type Options = ChainOptions & { readonly curve: string };

interface TowerView {
  readonly name: string;
  readonly curveName: string;
  readonly p: bigint;
  readonly isBn: boolean;
  readonly unit: FormulaUnit;
  readonly field: FieldUnit;
}

interface FunctionView extends TowerView {
  /** A helper from a register to that of its final power. */
  readonly finish: string;
  readonly cost: string;
}

interface LoopView extends TowerView {
  readonly statements: readonly string[];
  readonly result: string;
  readonly cost: string;
  readonly subtracts: boolean;
}

const FINISH: Template<TowerView & { chain: string }> = { path: "pairing/finish" };
const FINAL_EXPONENTIATION: Template<FunctionView> = { path: "pairing/final-exponentiation" };
const LOOP: Template<LoopView> = { path: "pairing/loop" };
const PAIRING: Template<FunctionView & Record<"batch" | "stateSize" | "pointsSize", number> & { loop: string }> = {
  path: "pairing/pairing",
};

/** The pairs that share one run of squarings. More would save under 4%. */
const BATCH: number = 16;
/** In the loop, a value is an element of Fp12, and a point of G2 for each pair. */
const STATE_SIZE: number = 12 + 6 * BATCH;

const WEIGHTS: Readonly<Record<string, number>> = { cyclotomicSqr: 5, mul: 1, sqr: 1, mulByLine: 2, doubleLine: 2 };
const CYCLOTOMIC: Vocabulary = { ...POWERS, calls: { add: "mul", sub: "div", double: "cyclotomicSqr" } };
const MILLER: Vocabulary = { ...POINTS, input: "Q", multiple: (factor) => `[${factor}]Q` };

class Tower {
  readonly family: Family;
  readonly backend: FieldBackend;
  private readonly options: Options;
  private readonly definitions: Readonly<Record<string, Definition>>;

  constructor(options: Options) {
    this.options = options;
    this.family = readFamily(options.curve);
    this.backend = chooseFormulaBackend(this.family.g1.p, options);
    this.definitions = { ...towerFormulas(this.family), ...lineFormulas(this.family) };
  }

  /** A signed chain, priced by the formulas that a doubling and an addition run. */
  problem(exponent: bigint, doubling: readonly string[], addition: readonly string[]): Problem {
    const [dear, unit] = [doubling, addition].map((names) =>
      names.reduce((cost, name) => cost + formulaCost(this.record(name), SQUARE_COSTS[this.backend]), 0),
    );
    return { exponent, signed: true, squareCost: this.options.squareCost ?? relativeCost(dear, unit) };
  }

  view(context: Context): TowerView {
    const { module, name } = context;
    const { family, backend, definitions } = this;
    const { p } = family.g1;
    const workload = ["cyclotomicSqr", "doubleLine"].map((own) => ({
      formula: this.record(own),
      weight: WEIGHTS[own],
    }));
    const field = FieldUnit.for(context, { modulus: p, backend }, workload);
    const description = [
      `The tower and the lines of ${family.name}: Fp2 = Fp[i] / (i^2 + 1), Fp6 = Fp2[v] / (v^3 - ${family.xi[0]} - i), Fp12 = Fp6[w] / (w^2 - v).`,
    ];
    const specification = { kind: "tower", base: fieldOf(family.g2), elements: 6, weights: WEIGHTS, view: {} };
    const unit = module.unit(
      `${field.name} tower`,
      () => new FormulaUnit(module, field, { ...specification, description, definitions }),
    );
    return { name, curveName: family.name, p, isBn: family.isBn, unit, field };
  }

  private record(name: string): Formula {
    return recordFormula(name, this.definitions[name], fieldOf(this.family.g2));
  }
}

export function planFinalExponentiation(options: Options): Plan {
  const tower = new Tower(options);
  const seed = seedProblem(tower);
  return {
    exports: [""],
    problems: [seed],
    write(context) {
      const view = writeFinish(tower, seed, context);
      context.module.add(FINAL_EXPONENTIATION, view);
      return { backend: tower.backend, cost: view.cost };
    },
    trials: (name, random) => finalExponentiationTrials(tower.family, name, random),
  };
}

export function planPairing(options: Options): Plan {
  const tower = new Tower(options);
  const seed = seedProblem(tower);
  const multiple = tower.problem(
    tower.family.loop,
    ["sqr", "doubleLine", "mulByLine"],
    ["addLine", "mulByLine", "mul"],
  );
  return {
    exports: [""],
    problems: [multiple, seed],
    write(context) {
      const { module, name } = context;
      const view = writeFinish(tower, seed, context);
      const program = programFor(multiple, context);
      const states = { name, width: STATE_SIZE, allocate: (n: number) => view.unit.allocate(n), provide: () => false };
      const { declarations, statements, result } = registerCode(program, MILLER, states, MILLER.input);
      const loopCost = describeCost(program, MILLER);
      const loop = module.addHelper(`${name}Loop`, LOOP, {
        ...view,
        statements: [...declarations, ...statements],
        result,
        cost: loopCost,
        subtracts: callsUsed(program, MILLER).includes("sub"),
      });
      const cost = `a loop of ${loopCost}; then ${view.cost}`;
      module.add(PAIRING, { ...view, loop, cost, batch: BATCH, stateSize: STATE_SIZE, pointsSize: 2 * BATCH });
      return { backend: tower.backend, cost };
    },
    trials: (name, random) => pairingTrials(tower.family, name, random),
  };
}

function seedProblem(tower: Tower): Problem {
  return tower.problem(tower.family.seed, ["cyclotomicSqr"], ["mul"]);
}

function writeFinish(tower: Tower, seed: Problem, context: Context): FunctionView {
  const { module, name } = context;
  const view = tower.view(context);
  const program = programFor(seed, context);
  const { unit, isBn } = view;
  const vocabulary = { ...CYCLOTOMIC, calls: { ...CYCLOTOMIC.calls, sub: unit.part("div") } };
  const purpose = "x to the size of the seed, in the cyclotomic subgroup";
  const chain = addChain(context, { name: `${name}ToSeed`, purpose, program, vocabulary, provider: unit });
  const cost = `${isBn ? 3 : 5} powers by the seed, each of ${describeCost(program, POWERS)}`;
  return { ...view, finish: module.addHelper(`${name}Finish`, FINISH, { ...view, chain }), cost };
}
