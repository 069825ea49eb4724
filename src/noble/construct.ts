// Builds a curve from a copy's own constructors, as packages such as @scure/starknet do.

import { randomBytes } from "node:crypto";
import { requireOrder } from "../input/curve-source.js";
import type { Point } from "../math/affine.js";
import type { Curve } from "../math/curve.js";
import type { Noble } from "./subject.js";

/** Gives exports like those of a curve's own file. `hashes` loads a file of the copy's @noble/hashes. */
export function construct(curve: Curve, load: (file: string) => Noble, hashes: (file: string) => Noble): Noble {
  const { p, form } = curve;
  const { x, y } = curve.generator as Point;
  const second = form === "edwards" ? "d" : "b";
  const CURVE = { ...requireOrder(curve), a: (curve.a[0] + p) % p, [second]: (curve.b[0] + p) % p, Gx: x[0], Gy: y[0] };
  const builders = load(`abstract/${form}.js`);
  const withField = (): object => ({ ...CURVE, Fp: load("abstract/modular.js").Field(p) });
  if (form === "edwards" && builders.edwards) return { Point: builders.edwards({ ...CURVE, p }) };
  if (form === "edwards")
    return {
      Point: builders.twistedEdwards({ ...withField(), hash: hashes("sha512").sha512, randomBytes }).ExtendedPoint,
    };
  if (builders.weierstrassPoints)
    return { scheme: load("_shortw_utils.js").createCurve(withField(), hashes("sha256").sha256) };
  return { scheme: builders.ecdsa(builders.weierstrass({ ...CURVE, p }), hashes("sha2.js").sha256) };
}
