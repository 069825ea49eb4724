import { type Curve, fieldOf } from "../math/curve.js";
import { edwardsFormulas } from "./edwards.js";
import { type Definition, type Formula, formulaCost, recordFormula, relativeCost } from "./formula.js";
import { montgomeryFormulas } from "./montgomery.js";
import { weierstrassFormulas } from "./weierstrass.js";

interface Form {
  readonly coordinates: number;
  /** The formula that a chain's additions spend their time in. */
  readonly addition: string;
  define(curve: Curve): Record<string, Definition>;
}

export const FORMS: Readonly<Record<Curve["form"], Form>> = {
  weierstrass: { coordinates: 3, addition: "tryAdd", define: weierstrassFormulas },
  edwards: { coordinates: 4, addition: "add", define: edwardsFormulas },
  montgomery: { coordinates: 2, addition: "differentialAdd", define: montgomeryFormulas },
};

export function groupLaw(curve: Curve): { doubling: Formula; addition: Formula } {
  const { define, addition } = FORMS[curve.form];
  const record = (name: string): Formula => recordFormula(name, define(curve)[name], fieldOf(curve));
  return { doubling: record("double"), addition: record(addition) };
}

/** What a doubling costs with an addition at 1, where a field squaring costs `squareCost` multiplications. */
export function doublingCost(curve: Curve, squareCost: number): number {
  const { doubling, addition } = groupLaw(curve);
  return relativeCost(formulaCost(doubling, squareCost), formulaCost(addition, squareCost));
}
