import { plain, toPlain } from "../../check/points.js";
import { OUT_OF_RANGE } from "../../check/refusals.js";
import { refused, type Trial } from "../../check/trial.js";
import { type CurveView, curveUnit, curveView } from "../../emit/curve-unit.js";
import type { FieldUnit } from "../../emit/field-unit.js";
import type { FormulaUnit } from "../../emit/formula-unit.js";
import { InputError } from "../../errors.js";
import { readCurve } from "../../input/curve-source.js";
import { AffineGroup, type AffinePoint } from "../../math/affine.js";
import { type Curve, type FieldElement, fieldOf } from "../../math/curve.js";
import type { Random } from "../../math/random.js";
import { chooseFormulaBackend } from "../../plan/backend.js";
import type { JobDefinition } from "../../plan/definition.js";
import { CURVE, SEARCHING_OPTIONS } from "../../plan/options.js";
import { problemsIn } from "../../program/multiple.js";
import { CurvePlanner } from "../../routines/chain-multiple/method.js";
import { writeMultiple } from "../../routines/chain-multiple/point-chain.js";
import { planRoot } from "../../routines/square-root/over-any-field.js";
import { swuFormulas } from "./formulas.js";
import { type Polynomial, type SwuMap, swuMapOf } from "./isogeny.js";
import { SUITES } from "./suites.js";

interface MapView extends CurveView {
  readonly unit: FormulaUnit;
  readonly field: FieldUnit;
  /** Helpers, from a register to a register. */
  readonly inverseRoot: string;
  readonly clear: string | undefined;
  readonly degree: number;
  readonly candidateSize: number;
  readonly cost: string;
}

const OPTIONS = { curve: CURVE, ...SEARCHING_OPTIONS } as const;

export const mapToCurve: JobDefinition<"map-to-curve", typeof OPTIONS> = {
  name: "map-to-curve",
  description: "Generate the steps of RFC 9380 from field elements to a point of the subgroup",
  example: "map-to-curve --curve bls12-381-g2 -o map-to-curve.ts",
  options: OPTIONS,
  plan(job, host) {
    const curve = readCurve(job.curve, host);
    const suite = curve.generator && SUITES[curve.name];
    if (!suite) throw new InputError(`curve: there is no map for it; choose from ${Object.keys(SUITES).join(", ")}`);
    const map = swuMapOf(curve, suite);
    const backend = chooseFormulaBackend(curve.p, job);
    const root = planRoot(fieldOf(curve), true, backend, job);
    const cofactor = curve.order?.h === 1n ? undefined : new CurvePlanner(curve, job, host).cofactorMap();
    return {
      exports: [""],
      problems: [...root.problems, ...(cofactor ? problemsIn(cofactor.multiple) : [])],
      write(context) {
        const { module, name } = context;
        const unit = curveUnit(context, curve, backend).define(swuFormulas(map));
        const { root: inverseRoot, cost: rootCost } = root.write(unit, context);
        const clear = cofactor && writeMultiple(cofactor, context, `${name}Clear`);
        const cost = `for each element a symbol and a root (${rootCost})${clear ? `; then ${clear.cost}` : ""}`;
        const sizes = { degree: curve.a.length, candidateSize: 5 * curve.a.length };
        const helpers = { inverseRoot, clear: clear?.chain };
        module.add<MapView>("jobs/map-to-curve", {
          ...curveView(curve, context),
          ...sizes,
          ...helpers,
          unit,
          field: unit.field,
          cost,
        });
        return { backend, cost };
      },
      trials: (name, random) => trials(curve, map, cofactor?.scalar ?? 1n, name, random),
    };
  },
};

function trials(curve: Curve, map: SwuMap, cofactor: bigint, name: string, random: Random): Trial[] {
  const group = new AffineGroup(curve);
  const us = [0n, 1n, 1n, 1n].map((bit) => curve.a.map(() => bit * random.bigintBelow(curve.p)));
  const sum = us.map((u) => plainMap(curve, map, u)).reduce((left, right) => group.add(left, right));
  return [
    { name, inputs: [us.map(plain)], expected: toPlain(group.multiply(sum, cofactor)) },
    { name, inputs: [[plain(curve.a.map(() => curve.p))]], ...OUT_OF_RANGE },
    { name, inputs: [[]], ...refused("no element") },
  ];
}

/** The RFC's own steps, with their divisions and branches. */
function plainMap(curve: Curve, { A, B, Z, X, Y, K }: SwuMap, u: FieldElement): AffinePoint {
  const f = fieldOf(curve);
  const at = (a: Polynomial, x: FieldElement): FieldElement => a.reduceRight((sum, c) => f.add(f.mul(sum, x), c));
  const signOf = (a: FieldElement): bigint => (a.find((part) => part !== 0n) ?? 0n) % 2n;
  const t = f.mul(Z, u, u);
  const cubic = [B, A, [0n], [1n]];
  const s = f.add(f.mul(t, t), t);
  const first = f.isZero(s) ? f.div(B, f.mul(Z, A)) : f.mul(f.div(B, A), f.sub([-1n], f.div([1n], s)));
  const x = f.isSquare(at(cubic, first)) ? first : f.mul(t, first);
  const root = f.sqrt(at(cubic, x));
  const k = at(K, x);
  const y = signOf(root) === signOf(u) ? root : f.sub([0n], root);
  return { x: f.div(at(X, x), f.mul(k, k)), y: f.div(f.mul(y, at(Y, x)), f.mul(k, k, k)) };
}
