// From a point's coordinates to its bytes.

import { type CurveView, curveView } from "../../emit/curve-unit.js";
import type { Context } from "../../emit/module.js";
import type { Template } from "../../emit/templates.js";
import type { Curve } from "../../math/curve.js";
import { type Encoding, type Lengths, lengthsOf } from "./standards.js";

/** Writes `(coordinates, compressed)`, for what the part `coordinatesOf` gives. With one form, it takes no flag. */
export function writeEncoder(curve: Curve, encoding: Encoding, context: Context): string {
  const template: Template<CurveView & Lengths> = `routines/encodings/write-${encoding.template}`;
  return context.module.addHelper(`${context.name}Write`, template, {
    ...curveView(curve, context),
    ...lengthsOf(curve),
  });
}
