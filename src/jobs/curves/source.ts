import { InputError, within } from "../../errors.js";
import { findNamedCurve } from "../../input/constants.js";
import type { Host } from "../../input/host.js";
import { parseJson } from "../../input/json.js";
import { NAMED_CURVES } from "../../input/named-curves.js";
import { foldName, quote, suggestOrList } from "../../input/names.js";
import { decodeText } from "../../input/text.js";
import { CURVE_PARAMETERS_SCHEMA, type CurveParameters, curveFromParameters } from "../../input/user-curve.js";
import { validate } from "../../input/validate.js";
import type { Curve } from "../../math/curve.js";

/** A curve by its name, or by its parameters: as an object, as JSON text, or in a file named @path or path.json. */
export function readCurve(source: string | CurveParameters, host: Host): Curve {
  return within("curve", () => {
    if (typeof source !== "string") return curveFromParameters(source, host);
    const fromJson = (text: string): Curve =>
      curveFromParameters(validate(CURVE_PARAMETERS_SCHEMA, parseJson(text)), host);
    if (source.trimStart().startsWith("{")) return fromJson(source);
    if (/^@|\.json$/i.test(source)) return fromJson(decodeText(host.readFile(source.replace(/^@/, ""))));

    const curve = findNamedCurve(source);
    if (!curve)
      throw new InputError(
        `${quote(source)} is unknown; ${suggestOrList(
          source,
          NAMED_CURVES.map(({ name }) => name),
        )}`,
      );
    if (curve.name.endsWith("-g1") && !foldName(source).endsWith("g1")) {
      throw new InputError(`${quote(source)} has two groups; write ${curve.name} or ${curve.name.replace(/1$/, "2")}`);
    }
    return curve;
  });
}

/** Only a named curve's order is known for certain. A user's has passed tests that a wrong one might pass too. */
export function certainOrder(curve: Curve): Curve["order"] {
  return NAMED_CURVES.some((named) => named === curve) ? curve.order : undefined;
}

export function requireOrder({ order }: Curve): NonNullable<Curve["order"]> {
  if (!order)
    throw new InputError("curve: this job needs the subgroup's order n and the cofactor h among the parameters");
  return order;
}
