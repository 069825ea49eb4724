// The arithmetic of a pairing's tower of fields, and the final power in it.

import { z } from "zod";
import { addChain, programFor } from "../../emit/chain-code.js";
import { FieldUnit } from "../../emit/field-unit.js";
import { FormulaUnit } from "../../emit/formula-unit.js";
import type { Context } from "../../emit/module.js";
import type { FieldBackend } from "../../emit/register-unit.js";
import { describeCost, POWERS } from "../../emit/statements.js";
import { type Definition, type Formula, formulaCost, recordFormula, relativeCost } from "../../formula/formula.js";
import { fieldOf } from "../../math/curve.js";
import { chooseFormulaBackend, SQUARE_COSTS } from "../../plan/backend.js";
import { type ChainOptions, SEARCHING_OPTIONS } from "../../plan/options.js";
import type { Problem } from "../../search/method.js";
import { type Family, readFamily } from "./families.js";
import { lineFormulas, towerFormulas } from "./formulas.js";

export interface TowerView {
  readonly name: string;
  readonly curveName: string;
  readonly p: bigint;
  readonly isBn: boolean;
  readonly unit: FormulaUnit;
  readonly field: FieldUnit;
}

export interface FinalPowerView extends TowerView {
  /** A helper from a register to that of its final power. */
  readonly finish: string;
  readonly cost: string;
}

export const TOWER_OPTIONS = { curve: z.string().describe("bls12-381 or bn254."), ...SEARCHING_OPTIONS } as const;

const WEIGHTS: Readonly<Record<string, number>> = { cyclotomicSqr: 5, mul: 1, sqr: 1, mulByLine: 2, doubleLine: 2 };

export class Tower {
  readonly family: Family;
  readonly backend: FieldBackend;
  /** The one chain of the final power. */
  readonly seed: Problem;
  private readonly options: ChainOptions;
  private readonly definitions: Readonly<Record<string, Definition>>;

  constructor(options: ChainOptions & { readonly curve: string }) {
    this.options = options;
    this.family = readFamily(options.curve);
    this.backend = chooseFormulaBackend(this.family.g1.p, options);
    this.definitions = { ...towerFormulas(this.family), ...lineFormulas(this.family) };
    this.seed = this.problem(this.family.seed, ["cyclotomicSqr"], ["mul"]);
  }

  /** A signed chain, priced by the formulas that a doubling and an addition run. */
  problem(exponent: bigint, doubling: readonly string[], addition: readonly string[]): Problem {
    const costOf = (names: readonly string[]): number =>
      names.reduce((cost, name) => cost + formulaCost(this.record(name), SQUARE_COSTS[this.backend]), 0);
    const squareCost = this.options.squareCost ?? relativeCost(costOf(doubling), costOf(addition));
    return { exponent, signed: true, squareCost };
  }

  writeFinalPower(context: Context): FinalPowerView {
    const { module, name } = context;
    const view = this.view(context);
    const { unit, isBn } = view;
    const program = programFor(this.seed, context);
    const vocabulary = { ...POWERS, calls: { add: "mul", sub: unit.sharedHelper("div"), double: "cyclotomicSqr" } };
    const purpose = "x to the size of the seed, in the cyclotomic subgroup";
    const chain = addChain(context, { name: `${name}ToSeed`, purpose, program, vocabulary, provider: unit });
    const cost = `${isBn ? 3 : 5} powers by the seed, each of ${describeCost(program, POWERS)}`;
    return {
      ...view,
      finish: module.addHelper<TowerView & { chain: string }>(`${name}Finish`, "routines/tower/final-power", {
        ...view,
        chain,
      }),
      cost,
    };
  }

  private view(context: Context): TowerView {
    const { module, name } = context;
    const { family, backend, definitions } = this;
    const { p } = family.g1;
    const workload = ["cyclotomicSqr", "doubleLine"].map((formulaName) => ({
      formula: this.record(formulaName),
      weight: WEIGHTS[formulaName],
    }));
    const field = FieldUnit.for(context, { modulus: p, backend }, workload);
    const specification = {
      kind: "tower",
      folder: "routines/tower",
      description: [
        `The tower and the lines of ${family.name}: Fp2 = Fp[i] / (i^2 + 1), Fp6 = Fp2[v] / (v^3 - ${family.xi[0]} - i), Fp12 = Fp6[w] / (w^2 - v).`,
      ],
      base: fieldOf(family.g2),
      elements: 6,
      definitions,
      weights: WEIGHTS,
      view: {},
    };
    const unit = module.unit(`${field.name} tower`, () => new FormulaUnit(module, field, specification));
    return { name, curveName: family.name, p, isBn: family.isBn, unit, field };
  }

  private record(name: string): Formula {
    return recordFormula(name, this.definitions[name], fieldOf(this.family.g2));
  }
}
