// A curve from the user's own parameters, refused unless the formulas are right for every point on it.
import { z } from "zod";
import { InputError } from "../errors.js";
import { AffineGroup, type AffinePoint } from "../math/affine.js";
import type { Curve } from "../math/curve.js";
import { isPrime, jacobi, mod } from "../math/modular.js";
import { Random } from "../math/random.js";
import { NUMERIC, type Numeric, readNumber } from "./expression.js";
import type { Host } from "./host.js";

interface CommonParameters {
  readonly p: Numeric;
  readonly a: Numeric;
  /** The prime order of the subgroup. Cofactor clearing and subgroup checks need it. */
  readonly n?: Numeric;
  /** The cofactor, which goes with `n`. Defaults to 1. */
  readonly h?: Numeric;
}

/** y^2 = x^3 + a x + b, a x^2 + y^2 = 1 + d x^2 y^2, or b y^2 = x^3 + a x^2 + x, over the prime field of `p`. */
export type CurveParameters = CommonParameters &
  (
    | { readonly form: "weierstrass"; readonly b: Numeric }
    | { readonly form: "edwards"; readonly d: Numeric }
    | { readonly form: "montgomery"; readonly b?: Numeric }
  );

const COMMON = { p: NUMERIC, a: NUMERIC, n: NUMERIC.optional(), h: NUMERIC.optional() } as const;

export const CURVE_PARAMETERS_SCHEMA: z.ZodType<CurveParameters> = z.discriminatedUnion("form", [
  z.strictObject({ form: z.literal("weierstrass"), b: NUMERIC, ...COMMON }),
  z.strictObject({ form: z.literal("edwards"), d: NUMERIC, ...COMMON }),
  z.strictObject({ form: z.literal("montgomery"), b: NUMERIC.optional(), ...COMMON }),
]);

/** Below this, points are counted: a small group has too many orders within Hasse's bound for a test to tell apart. */
const LARGEST_COUNTED: bigint = 10_000n;
const ORDER_TRIALS: number = 16;

export function curveFromParameters(parameters: CurveParameters, host: Host): Curve {
  const { form } = parameters;
  const p = readNumber("p", parameters.p, { host });
  if (p <= 3n || !isPrime(p))
    throw new InputError("p is not a prime above 3, so the formulas have no field to work in");
  const read = (role: string, input: Numeric): bigint => readNumber(role, input, { host, modulus: p });
  const a = mod(read("a", parameters.a), p);
  const b = mod(parameters.form === "edwards" ? read("d", parameters.d) : read("b", parameters.b ?? 1n), p);

  const discriminant = {
    weierstrass: 4n * a ** 3n + 27n * b * b,
    edwards: a * b * (a - b),
    montgomery: b * (a * a - 4n),
  }[form];
  if (discriminant % p === 0n)
    throw new InputError("these parameters give a singular curve, whose points form no elliptic-curve group");
  if (form === "edwards" && (jacobi(a, p) !== 1 || jacobi(b, p) !== -1)) {
    throw new InputError(
      "Edwards addition is right for every point only if a is a square and d is not; give the curve in Weierstrass form",
    );
  }

  const curve: Curve = { name: `the ${form[0].toUpperCase()}${form.slice(1)} curve below`, form, p, a: [a], b: [b] };
  if (parameters.n === undefined) {
    if (parameters.h !== undefined) throw new InputError("the cofactor h is given without the order n");
    return curve;
  }
  const order = { n: read("n", parameters.n), h: read("h", parameters.h ?? 1n) };
  requireOrder(curve, order.n, order.h);
  return { ...curve, order };
}

function requireOrder(curve: Curve, n: bigint, h: bigint): void {
  if (!isPrime(n)) throw new InputError("n is not prime; give the prime order as n and the cofactor as h");
  if (!(curve.p < LARGEST_COUNTED ? countPoints(curve) === h * n : seemsToHaveOrder(curve, n, h))) {
    throw new InputError("the curve does not have h * n points; check n and the cofactor h");
  }
}

function countPoints(curve: Curve): bigint {
  const group = new AffineGroup(curve);
  let count = curve.form === "edwards" ? 0 : 1;
  for (let x = 0n; x < curve.p; x++) count += 1 + jacobi(group.ySquared([x])[0], curve.p);
  return BigInt(count);
}

/** Hasse's bound holds, h * n kills every point tried, and h alone does not. */
function seemsToHaveOrder(curve: Curve, n: bigint, h: bigint): boolean {
  if ((h * n - curve.p - 1n) ** 2n > 4n * curve.p) return false;
  const [group, random] = [new AffineGroup(curve), new Random(0)];
  const cleared = Array.from({ length: ORDER_TRIALS }, () => group.multiply(group.randomPoint(random), h));
  const isIdentity = (point: AffinePoint): boolean => group.equals(point, group.identity);
  return cleared.every((point) => isIdentity(group.multiply(point, n))) && (h % n === 0n || !cleared.every(isIdentity));
}
