// The arithmetic on one curve that a module's functions share. Its helpers are in templates/units/curve/.

import { FORMS, groupLaw } from "../formula/curve-formulas.js";
import type { Workload } from "../kernel/unrolled/choice.js";
import { bitLength, byteLength } from "../math/bits.js";
import { type Curve, fieldOf } from "../math/curve.js";
import { centredMod } from "../math/modular.js";
import { describeNumber } from "../math/notation.js";
import { memoised } from "../memo.js";
import { FieldUnit } from "./field-unit.js";
import { FormulaUnit } from "./formula-unit.js";
import type { Context } from "./module.js";
import type { FieldBackend } from "./register-unit.js";

const DOUBLINGS_PER_ADDITION: number = 5;

const EQUATIONS: Readonly<Record<Curve["form"], string>> = {
  weierstrass: "y^2 = x^3 + a x + b, in Jacobian coordinates (X, Y, Z)",
  edwards: "a x^2 + y^2 = 1 + d x^2 y^2, in extended coordinates (X, Y, Z, T)",
  montgomery: "b v^2 = u^3 + a u^2 + u, on u = X / Z alone",
};

/** What templates say about a curve. Types are functions, so that they are declared only where they are used. */
export interface CurveView {
  readonly name: string;
  readonly curveName: string;
  readonly p: bigint;
  readonly overFp2: boolean;
  readonly isEdwards: boolean;
  /** For a comment on affine points. */
  readonly identityNote: string;
  /** The bytes and the bits of p. */
  readonly length: number;
  readonly bits: number;
  /** The size of the field. */
  fieldOrder(): string;
  element(): string;
  affineType(): string;
}

const workloadOf: (curve: Curve) => Workload = memoised((curve) => {
  const { doubling, addition } = groupLaw(curve);
  return [
    { formula: doubling, weight: DOUBLINGS_PER_ADDITION },
    { formula: addition, weight: 1 },
  ];
});

export function curveUnit(context: Context, curve: Curve, backend: FieldBackend): FormulaUnit {
  const { module } = context;
  const { form, p, a, b } = curve;
  const { coordinates, addition, define } = FORMS[form];
  module.constant(p, "PRIME");
  const field = FieldUnit.for(context, { modulus: p, backend }, workloadOf(curve));
  const describe = (components: readonly bigint[]): string =>
    components
      .map((component) => describeNumber(centredMod(component, p) > -1_000_000n ? centredMod(component, p) : component))
      .join(" + i * ");
  const description = [
    `Arithmetic on ${EQUATIONS[form]}${a.length === 2 ? ", over Fp[i] / (i^2 + 1)" : ""}.`,
    "",
    `- p = ${module.constant(p, "PRIME")}`,
    `- a = ${describe(a)}`,
    `- ${form === "edwards" ? "d" : "b"} = ${describe(b)}`,
  ];
  return module.unit(
    [field.name, form, a, b].join(" "),
    () =>
      new FormulaUnit(module, field, {
        kind: "curve",
        folder: "units/curve",
        substitutes: form === "edwards" ? { storePoint: "storeCoordinates" } : {},
        description,
        base: fieldOf(curve),
        elements: coordinates,
        definitions: define(curve),
        weights: { double: DOUBLINGS_PER_ADDITION, [addition]: 1, addEntry: 1, ladderStep: DOUBLINGS_PER_ADDITION },
        view: curveView(curve, context),
      }),
  );
}

export function curveView(curve: Curve, { module, name }: Context): CurveView {
  const { p, a, form } = curve;
  const overFp2 = a.length === 2;
  const element = (): string => (overFp2 ? module.use("Fp2") : "bigint");
  return {
    name,
    curveName: curve.name,
    p,
    overFp2,
    isEdwards: form === "edwards",
    identityNote: form === "edwards" ? "" : ", with null for the identity",
    length: byteLength(p),
    bits: bitLength(p),
    // Not by **, which Babel turns into Math.pow.
    fieldOrder: () => a.map(() => module.constant(p, "PRIME")).join(" * "),
    element,
    affineType: () => `${module.use("AffinePoint")}<${element()}>${form === "edwards" ? "" : " | null"}`,
  };
}
