// The helpers by which generated code knows one of noble's curves, reads its points and makes new ones.

import { type CurveView, curveUnit, curveView } from "../emit/curve-unit.js";
import type { FieldUnit } from "../emit/field-unit.js";
import type { FormulaUnit } from "../emit/formula-unit.js";
import type { Context } from "../emit/module.js";
import { requireOrder } from "../input/curve-source.js";
import { camelCase } from "../input/letter-case.js";
import type { Point } from "../math/affine.js";
import { bitLength } from "../math/bits.js";
import type { Curve, FieldElement } from "../math/curve.js";
import { centredMod } from "../math/modular.js";
import { literal } from "../math/notation.js";
import { Random } from "../math/random.js";
import { outsideSubgroup } from "../routines/encodings/refusals.js";
import type { Multiplication } from "../routines/windows/multiplication.js";

/** Each function writes its helper once, when a template first names it. */
export interface CurveHelpers extends CurveView {
  readonly unit: FormulaUnit;
  readonly field: FieldUnit;
  readonly n: bigint;
  readonly scalarBits: number;
  readonly degree: number;
  isField(): string;
  isCurve(): string;
  readPoint(): string;
  isGenerator(): string;
  makePoint(): string;
  toAffine(): string;
  witness(): string;
}

export function curveHelpers(curve: Curve, outer: Context): CurveHelpers {
  const context = contextFor(curve, outer);
  const { p, a, b, form } = curve;
  const { n } = requireOrder(curve);
  const { x, y } = curve.generator as Point;
  const unit = curveUnit(context, curve, "wasm");
  const view = { ...curveView(curve, context), unit, field: unit.field, n, scalarBits: bitLength(n), degree: a.length };
  const helper = (role: string, template: string, more: object = {}): string =>
    context.module.once(context.name + role, () =>
      context.module.addHelper(context.name + role, `noble/${template}`, { ...helpers, ...more }),
    );
  const componentsOf = (given: string, value: FieldElement): { given: string; value: bigint }[] =>
    a.map((_, i) => ({ given: a.length === 1 ? given : `${given}.c${i}`, value: value[i] ?? 0n }));
  const coefficient = (key: string, value: FieldElement): object[] =>
    componentsOf(a.length === 1 ? `CURVE.${key}` : `(CURVE.${key} as ${view.element()})`, value).map((component) => ({
      ...component,
      value: centredMod(component.value, p),
    }));
  const helpers: CurveHelpers = {
    ...view,
    isField: () => helper("IsField", "is-field"),
    isCurve: () =>
      helper("IsCurve", "is-curve", {
        coefficients: [...coefficient("a", a), ...coefficient(form === "edwards" ? "d" : "b", b)],
      }),
    readPoint: () => helper("Coordinates", "read-point"),
    isGenerator: () =>
      helper("IsGenerator", "is-generator", {
        components: [...componentsOf("X", x), ...componentsOf("Y", y), ...componentsOf("Z", [1n])],
      }),
    makePoint: () => helper("Point", "make-point"),
    toAffine: () => helper("Affine", "to-affine"),
    witness() {
      const point = witnessOn(curve);
      const [x, y] = [point.x, point.y].map(([c0, c1]) =>
        c1 === undefined ? literal(c0) : `{ c0: ${literal(c0)}, c1: ${literal(c1)} }`,
      );
      return helper("Witness", "witness", { x, y });
    },
  };
  return helpers;
}

/** A point outside the subgroup, and not of small order, on which to compare noble's hooks with ours. */
export function witnessOn(curve: Curve): Point {
  return outsideSubgroup(curve, new Random(0)) as Point;
}

/** The helpers of a curve take their names from it. */
export function contextFor({ name }: Pick<Curve, "name">, context: Context): Context {
  return { ...context, name: camelCase(name.replace(/(\d)-(\d)/, "$1_$2")) };
}

/** A point may be a secret even where its scalar is public. */
export function multiplicationOn(curve: Curve, variableTime: boolean): Multiplication {
  return { curve, backend: "wasm", bits: bitLength(requireOrder(curve).n), variableTime, isPointSecret: true };
}
