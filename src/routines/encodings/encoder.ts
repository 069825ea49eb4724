// From a point's coordinates to its bytes.

import { curveView } from "../../emit/curve-unit.js";
import type { Context } from "../../emit/module.js";
import type { Curve } from "../../math/curve.js";
import { type Encoding, lengthsOf } from "./standards.js";

/** Writes `(coordinates, compressed)`, for what the helper `coordinatesOf` gives. With one form, it takes no flag. */
export function writeEncoder(curve: Curve, encoding: Encoding, context: Context): string {
  return context.module.addHelper(`${context.name}Write`, `routines/encodings/write-${encoding.template}`, {
    ...curveView(curve, context),
    ...lengthsOf(curve),
  });
}
