// The steps of RFC 9380 from field elements to a point of the subgroup.

import { type CurveView, curveUnit, curveView } from "../../emit/curve-unit.js";
import type { FieldUnit } from "../../emit/field-unit.js";
import type { FormulaUnit } from "../../emit/formula-unit.js";
import type { Context } from "../../emit/module.js";
import type { FieldBackend } from "../../emit/register-unit.js";
import { InputError } from "../../errors.js";
import type { Host } from "../../input/host.js";
import { AffineGroup, type AffinePoint } from "../../math/affine.js";
import { type Curve, type FieldElement, fieldOf } from "../../math/curve.js";
import { chooseFormulaBackend } from "../../plan/backend.js";
import type { ChainOptions } from "../../plan/options.js";
import { problemsIn } from "../../program/multiple.js";
import type { Problem } from "../../search/method.js";
import { CurvePlanner } from "../chain-multiple/method.js";
import { writeMultiple } from "../chain-multiple/point-chain.js";
import { planRoot } from "../square-root/over-any-field.js";
import { swuFormulas } from "./formulas.js";
import { type Polynomial, type SwuMap, swuMapOf } from "./isogeny.js";
import { SUITES } from "./suites.js";

export const MAP_TEMPLATE: string = "routines/map-to-curve/map";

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

export interface MapPlan {
  readonly backend: FieldBackend;
  readonly problems: readonly Problem[];
  /** Writes the helpers, and returns the view for `MAP_TEMPLATE`. */
  write(context: Context): MapView;
  /** The same on plain bigint; and its first step alone, for one element. */
  resultFor(us: readonly FieldElement[]): AffinePoint;
  mapOfOne(u: FieldElement): AffinePoint;
}

export function planMap(curve: Curve, options: ChainOptions, host: Host): MapPlan {
  const suite = curve.generator && SUITES[curve.name];
  if (!suite) throw new InputError(`curve: there is no map for it; choose from ${Object.keys(SUITES).join(", ")}`);
  const map = swuMapOf(curve, suite);
  const backend = chooseFormulaBackend(curve.p, options);
  const root = planRoot(fieldOf(curve), true, backend, options);
  const cofactor = curve.order?.h === 1n ? undefined : new CurvePlanner(curve, options, host).cofactorMap();
  return {
    backend,
    problems: [...root.problems, ...(cofactor ? problemsIn(cofactor.multiple) : [])],
    write(context) {
      const unit = curveUnit(context, curve, backend).define(swuFormulas(map));
      const { root: inverseRoot, cost: rootCost } = root.write(unit, context);
      const clear = cofactor && writeMultiple(cofactor, context, `${context.name}Clear`);
      return {
        ...curveView(curve, context),
        unit,
        field: unit.field,
        inverseRoot,
        clear: clear?.chain,
        degree: curve.a.length,
        candidateSize: 5 * curve.a.length,
        cost: `for each element a symbol and a root (${rootCost})${clear ? `; then ${clear.cost}` : ""}`,
      };
    },
    mapOfOne: (u) => plainMap(curve, map, u),
    resultFor(us) {
      const group = new AffineGroup(curve);
      const sum = us.map((u) => plainMap(curve, map, u)).reduce((left, right) => group.add(left, right));
      return group.multiply(sum, cofactor?.scalar ?? 1n);
    },
  };
}

/** The RFC's own steps, with their divisions and branches. */
function plainMap(curve: Curve, { A, B, Z, X, Y, K }: SwuMap, u: FieldElement): AffinePoint {
  const f = fieldOf(curve);
  const at = (a: Polynomial, x: FieldElement): FieldElement => a.reduceRight((sum, c) => f.add(f.mul(sum, x), c));
  const signOf = (a: FieldElement): bigint => (a.find((component) => component !== 0n) ?? 0n) % 2n;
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
