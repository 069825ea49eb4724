import { InputError, within } from "../errors.js";
import { AffineGroup, type AffinePoint, type Point } from "../math/affine.js";
import { hasCubeRootMap } from "../math/cube-root-map.js";
import type { Curve } from "../math/curve.js";
import { findNamedCurve } from "./constants.js";
import { type CurveShape, shapeOf, toParameters } from "./curve-shapes.js";
import { type Host, readIfThere } from "./host.js";
import { parseJson } from "./json.js";
import { elementsIn } from "./keys/der.js";
import { curveIn, parametersIn } from "./keys/parameters.js";
import { NAMED_CURVES } from "./named-curves.js";
import { quote } from "./quoting.js";
import { foldName, suggestSlip } from "./spelling.js";
import { decodeText } from "./text.js";
import { curveFromParameters, hasProvenPrimeOrder } from "./user-curve.js";

/** A curve by its name, or by its parameters: as an object, as JSON text, or in a file of JSON, PEM or DER. */
export function readCurve(source: string | CurveShape, host: Host): Curve {
  return within("curve", () => {
    const fromShape = (data: unknown): Curve => curveFromParameters(toParameters(shapeOf(data)), host);
    const fromJson = (text: string): Curve => fromShape(parseCurveJson(text));
    if (typeof source !== "string") return fromShape(source);
    if (source.trimStart().startsWith("{")) return fromJson(source);
    const named = findNamedCurve(source);
    if (named) return requireOneGroup(named, source);

    const isPath = /^@|\.(?:json|pem|der)$/i.test(source);
    const bytes = isPath ? host.readFile(source.replace(/^@/, "")) : readIfThere(source, host);
    if (!bytes) {
      refusePreset(source);
      const slip = suggestSlip(
        source,
        NAMED_CURVES.flatMap(({ name, aliases }) => [name, ...aliases]),
      );
      const known = NAMED_CURVES.map(({ name }) => name).join(", ");
      throw new InputError(
        `${quote(source)} is unknown; ${slip ? `did you mean "${slip}"?` : `give its parameters, or choose from ${known}`}`,
      );
    }
    const der = parametersIn(bytes, "EC");
    if (!der) return fromJson(requireNoDescription(decodeText(bytes)));
    const curve = curveIn(elementsIn(der)[0]);
    return "name" in curve ? curve : fromShape(curve);
  });
}

function parseCurveJson(text: string): unknown {
  try {
    return parseJson(text);
  } catch (error) {
    refusePreset(text);
    throw error;
  }
}

function refusePreset(text: string): void {
  if (!/(?:^|[\s{,])(?:type\s*:\s*['"]|'type'\s*:\s*')(?:short|edwards|mont)\b/i.test(text)) return;
  throw new InputError(
    'it is a preset of elliptic in JavaScript; write it as JSON, as in { "type": "short", "p": "ffff ...", ... }: just ' +
      "the object, with keys and strings in double quotes, each number in one string, and no hash or other code",
  );
}

function requireNoDescription(text: string): string {
  if (!/^[ \t]*(?:EC-Parameters:|ASN1 OID:|Field Type:)/m.test(text)) return text;
  const known = findNamedCurve(/ASN1 OID: *(\S+)/.exec(text)?.[1] ?? "");
  const mend = known
    ? `write its name, ${known.name}`
    : "write it again without -text -noout, and with -param_enc explicit";
  throw new InputError(`it is what openssl ecparam -text prints, which only describes a curve; ${mend}`);
}

function requireOneGroup(curve: Curve, source: string): Curve {
  const second = curve.name.replace(/-g1$/, "-g2");
  if (second !== curve.name && findNamedCurve(second) && !foldName(source).endsWith("g1"))
    throw new InputError(`${quote(source)} has two groups; write ${curve.name} or ${second}`);
  return curve;
}

/** A named curve's order is known for certain, and so is a user's that is prime. Any other has only passed tests. */
export function certainOrder(curve: Curve): Curve["order"] {
  return NAMED_CURVES.some((named) => named === curve) || (hasCubeRootMap(curve) && hasProvenPrimeOrder(curve))
    ? curve.order
    : undefined;
}

/** The generator of a job that relies on its order. */
export function requireGenerator(curve: Curve): Point {
  const { n } = requireOrder(curve);
  const { generator } = curve;
  if (!generator) throw new InputError("curve: this job needs a generator; give Gx and Gy with its parameters");
  const group = new AffineGroup(curve);
  const isIdentity = (point: AffinePoint): boolean => group.equals(point, group.identity);
  if (!certainOrder(curve) && (isIdentity(generator) || !isIdentity(group.multiply(generator, n))))
    throw new InputError("curve: its generator does not have the order n");
  return generator;
}

export function requireWholePoints(curve: Curve): Curve {
  if (curve.form === "montgomery")
    throw new InputError("curve: u alone cannot add two points; use the curve's Edwards form");
  return curve;
}

export function requireOrder({ order }: Curve): NonNullable<Curve["order"]> {
  if (!order)
    throw new InputError("curve: this job needs the subgroup's order n and the cofactor h among the parameters");
  return order;
}
