import * as z from "zod";
import { InputError, within } from "../errors.js";
import { AffineGroup, type Point } from "../math/affine.js";
import type { Curve, FieldElement } from "../math/curve.js";
import { mod } from "../math/modular.js";
import type {} from "../routines/windows/signed-windows.js";
import { NUMERIC, type Numeric, readNumber } from "./expression.js";
import type { Host } from "./host.js";
import { parseJson } from "./json.js";
import { validate } from "./validate.js";

const COORDINATE = z.union([NUMERIC, z.strictObject({ c0: NUMERIC, c1: NUMERIC })]);
/** Not strict, so that one of noble's points serves as it is. */
const POINT = z.object({ x: COORDINATE, y: COORDINATE });

export const BASE = z.union([NUMERIC, POINT]).optional();

type Source = NonNullable<z.output<typeof BASE>>;

/** G, or a point as { x, y }, as that in JSON or as "x, y". On a Montgomery curve it is u, and its y means nothing. */
export function readBase(source: Source, curve: Curve, host: Host, secret: boolean = false): Point {
  try {
    return readPoint(
      source,
      curve,
      secret ? { ...host, warn: () => host.warn("base: it can be read in two ways") } : host,
    );
  } catch (error) {
    if (!secret || !(error instanceof InputError)) throw error;
    throw new InputError("base: it cannot be read, or is not on the curve; the details would reveal the secret");
  }
}

function readPoint(source: Source, curve: Curve, host: Host): Point {
  return within("base", () => {
    if (typeof source === "string" && /^\s*g\s*$/i.test(source)) {
      if (!curve.generator)
        throw new InputError("this curve has no generator; give Gx and Gy with its parameters, or a point");
      return curve.generator;
    }
    const read = (role: string, input: Numeric): bigint =>
      mod(readNumber(role, input, { host, modulus: curve.p }), curve.p);
    const isPair = typeof source === "object" || /^\s*\{|,/.test(String(source));
    if (curve.form === "montgomery" && !isPair) return { x: [read("u", source)], y: [] };

    const coordinate = (role: string, input: z.output<typeof COORDINATE>): FieldElement => {
      const parts = typeof input === "object" ? [input.c0, input.c1] : [input];
      if (parts.length !== curve.a.length)
        throw new InputError(`${role} must be ${parts.length === 1 ? "{ c0, c1 }" : "a number"} on this curve`);
      return parts.map((part) => read(role, part));
    };
    const { x, y } = typeof source === "object" ? source : parsePoint(String(source));
    const point = { x: coordinate("x", x), y: coordinate("y", y) };
    if (!new AffineGroup(curve).contains(point)) throw new InputError("the point is not on the curve");
    return point;
  });
}

function parsePoint(text: string): z.output<typeof POINT> {
  if (text.trimStart().startsWith("{")) return validate(POINT, parseJson(text));
  const [x, y, ...more] = text
    .trim()
    .replace(/^\(([^()]*)\)$|^\[(.*)\]$/s, "$1$2")
    .split(",");
  if (y === undefined || more.length > 0) throw new InputError('write G, "x, y", or { "x": ..., "y": ... }');
  return { x, y };
}
