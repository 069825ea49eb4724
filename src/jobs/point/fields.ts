// The `Fp` and `Fn` of a point class.

import type { Power } from "../../emit/chain-code.js";
import { FieldUnit } from "../../emit/field-unit.js";
import type { FormulaUnit } from "../../emit/formula-unit.js";
import type { Context } from "../../emit/module.js";
import type { FieldBackend } from "../../emit/register-unit.js";
import { requireOrder } from "../../input/curve-source.js";
import { bitLength } from "../../math/bits.js";
import type { Curve, FieldElement } from "../../math/curve.js";
import { mod } from "../../math/modular.js";
import { literal } from "../../math/notation.js";
import { powerOn } from "../../plan/backend.js";
import type { ChainOptions } from "../../plan/options.js";
import { rootExponent, writeRoot } from "../../routines/square-root/tonelli-shanks.js";
import { readFamily } from "../../routines/tower/families.js";
import type { Problem } from "../../search/method.js";

interface FieldView {
  readonly field: FieldUnit;
  readonly role: string;
  /** What its errors start with. */
  readonly what: string;
  readonly modulus: bigint;
  readonly root: string;
  /** For coordinates in Fp2: the tower's non-residue and the curve's b, as code. */
  readonly fp2: { readonly xi: string; readonly b: string } | undefined;
  readonly bits: number;
  readonly isLittleEndian: boolean;
  readonly reduces: boolean;
}

export interface ClassFields {
  readonly problems: readonly Problem[];
  /** Writes a helper for each, which returns it. */
  write(unit: FormulaUnit, context: Context): { baseField: string; scalarField: string };
}

export function planFields(curve: Curve, backend: FieldBackend, options: ChainOptions): ClassFields {
  const { p, form } = curve;
  const { n } = requireOrder(curve);
  const [rootInFp, rootInFn] = [p, n].map((modulus) => powerOn(backend, rootExponent(modulus), modulus, options));
  const isLittleEndian = form === "edwards";
  // RFC 8032 needs a bit for the sign of x. Where p fills its bytes, as Ed448's does, both fields get one byte more.
  const bitsOf = (modulus: bigint): number =>
    isLittleEndian && bitLength(p) % 8 === 0 ? bitLength(p) + 8 : bitLength(modulus);
  const fp2 =
    curve.a.length === 2 ? { xi: elementCode(readFamily(curve.name).xi, p), b: elementCode(curve.b, p) } : undefined;
  return {
    problems: [rootInFp, rootInFn],
    write(unit, context) {
      const write = (suffix: string, power: Power, view: Pick<FieldView, "field" | "role" | "fp2">): string => {
        const { modulus } = power;
        const name = context.name + suffix;
        const { root } = writeRoot(power, view.field, context, { asNoble: true });
        return context.module.addHelper<FieldView>(name, "jobs/point/field", {
          ...view,
          modulus,
          root,
          what: `${context.module.exports.nameOf(context.name)}.${suffix}`,
          bits: bitsOf(modulus),
          isLittleEndian,
          reduces: reducesBytes(curve, modulus),
        });
      };
      return {
        baseField: write("Fp", rootInFp, { field: unit.field, role: "coordinates", fp2 }),
        scalarField: write("Fn", rootInFn, {
          field: FieldUnit.for(context, { ...rootInFn, role: "scalars" }),
          role: "scalars",
          fp2: undefined,
        }),
      };
    },
  };
}

export function elementCode(components: FieldElement, p: bigint): string {
  const [c0, c1] = components.map((component) => literal(mod(component, p)));
  return c1 === undefined ? c0 : `Object.freeze({ c0: ${c0}, c1: ${c1} })`;
}

/** noble-curves reduces the bytes of a scalar on BLS12-381, where other fields refuse one that is too large. */
export function reducesBytes({ name, p }: Curve, modulus: bigint): boolean {
  return name.startsWith("bls12-381") && modulus !== p;
}
