import { type Curve, degreeOf, type Endomorphism } from "../math/curve.js";
import { type Definition, recordFormula } from "./definition.js";
import { edwardsFormulas } from "./edwards.js";
import { type Formula, type FormulaSet, formulaCost } from "./formula.js";
import { montgomeryFormulas } from "./montgomery.js";
import { endomorphismFormula, weierstrassFormulas } from "./weierstrass.js";

const FORMS: Readonly<Record<Curve["form"], { coordinates: string[]; define(curve: Curve): Definition[] }>> = {
  weierstrass: { coordinates: ["X", "Y", "Z"], define: weierstrassFormulas },
  edwards: { coordinates: ["X", "Y", "Z", "T"], define: edwardsFormulas },
  montgomery: { coordinates: ["X", "Z"], define: montgomeryFormulas },
};

export function formulasFor(curve: Curve, endomorphism?: Endomorphism): FormulaSet {
  const { coordinates, define } = FORMS[curve.form];
  const definitions = [...define(curve), ...(endomorphism ? [endomorphismFormula(endomorphism)] : [])];
  return {
    slotNames: degreeOf(curve) === 1 ? coordinates : coordinates.flatMap((name) => [`${name}re`, `${name}im`]),
    formulas: definitions.map((definition) => recordFormula(definition, curve, coordinates.length)),
  };
}

export function slotsPerPoint(curve: Curve): number {
  return FORMS[curve.form].coordinates.length * degreeOf(curve);
}

export function isAddition({ name }: Formula): boolean {
  return /add$/i.test(name);
}

/** What a doubling costs with an addition at 1, where a field squaring costs `squareCost` multiplications. */
export function doublingCost(curve: Curve, squareCost: number): number {
  const { formulas } = formulasFor(curve);
  const costOf = (matches: (formula: Formula) => boolean): number =>
    formulaCost(formulas.find(matches) as Formula, squareCost);
  return Math.round((100 * costOf(({ kind }) => kind === "repeat")) / costOf(isAddition)) / 100;
}
