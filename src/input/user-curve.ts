import { InputError } from "../errors.js";
import { AffineGroup, type AffinePoint } from "../math/affine.js";
import { toHex } from "../math/bits.js";
import type { Curve } from "../math/curve.js";
import { weierstrassOfMontgomery } from "../math/curve-forms.js";
import { FiniteField } from "../math/finite-field.js";
import { isPrime, jacobi } from "../math/modular.js";
import { Random } from "../math/random.js";
import type { CurveParameters } from "./curve-shapes.js";
import { type Numeric, readNumber, readResidue } from "./expression.js";
import type { Host } from "./host.js";
import { isKnownOrTestedPrime } from "./prime.js";

/** Below this, points are counted: a small group has too many orders within Hasse's bound for a test to tell apart. */
const LARGEST_COUNTED: bigint = 10_000n;
const ORDER_TRIALS: number = 16;

export function curveFromParameters(parameters: CurveParameters, host: Host): Curve {
  const { form } = parameters;
  const p = readNumber("p", parameters.p, { host });
  if (p <= 3n || !isKnownOrTestedPrime(p))
    throw new InputError("p is not a prime above 3, so the formulas have no field to work in");
  const read = (role: string, input: Numeric): bigint => readNumber(role, input, { host, modulus: p });
  const element = (role: string, input: Numeric): bigint => readResidue(role, input, { host, modulus: p });
  const a = element("a", parameters.a);
  const b = parameters.form === "edwards" ? element("d", parameters.d) : element("b", parameters.b ?? 1n);

  const discriminant = {
    weierstrass: 4n * a ** 3n + 27n * b * b,
    edwards: a * b * (a - b),
    montgomery: b * (a * a - 4n),
  }[form];
  if (discriminant % p === 0n)
    throw new InputError("these parameters give a singular curve, whose points form no elliptic-curve group");
  if (parameters.n === undefined && parameters.h !== undefined)
    throw new InputError("the cofactor h is given without the order n");
  const order =
    parameters.n === undefined ? undefined : { n: read("n", parameters.n), h: read("h", parameters.h ?? 1n) };
  const curve: Curve = {
    name: `the ${form[0].toUpperCase()}${form.slice(1)} curve below`,
    form,
    p,
    a: [a],
    b: [b],
    order,
  };
  if (form === "edwards" && (jacobi(a, p) !== 1 || jacobi(b, p) !== -1)) {
    throw new InputError(
      `Edwards addition is right for every point only if a is a square and d is not; the same curve in Weierstrass form is ${asWeierstrass(curve)}`,
    );
  }

  const [x, y] = (["Gx", "Gy"] as const).map((key) =>
    parameters[key] === undefined ? undefined : [element(key, parameters[key])],
  );
  if (y ? !x : x && form !== "montgomery") throw new InputError("a generator needs both Gx and Gy");
  // A ladder needs no y, so either root will do. Where there is none, the next test fails.
  const generator = x && { x, y: y ?? new FiniteField(p, 1).sqrt(new AffineGroup(curve).ySquared(x)) };
  if (generator && !new AffineGroup(curve).contains(generator))
    throw new InputError("the generator (Gx, Gy) is not on the curve");
  // The slow checks come last.
  if (order) requireOrder(curve, order.n, order.h);
  return generator ? { ...curve, generator } : curve;
}

/** By way of the Montgomery curve with A = 2 (a + d) / (a - d) and B = 4 / (a - d) (Bernstein et al., 2008). */
function asWeierstrass({ p, a: [a], b: [d], order }: Curve): string {
  const f = new FiniteField(p, 1);
  const coefficients = weierstrassOfMontgomery(f, f.div([2n * (a + d)], [a - d]), f.div([4n], [a - d]));
  const numbers = { p, a: coefficients.a[0], b: coefficients.b[0], ...order };
  return JSON.stringify({ form: "weierstrass", ...numbers }, (_, value) =>
    typeof value === "bigint" ? toHex(value) : value,
  );
}

/** A point of order n shows that n divides the count of points, and within Hasse's bound only n itself is such a multiple. */
export function hasProvenPrimeOrder({ p, order }: Curve): boolean {
  return order?.h === 1n && (p < LARGEST_COUNTED || order.n ** 2n > 16n * p);
}

function requireOrder(curve: Curve, n: bigint, h: bigint): void {
  // An n beyond any count of points fails the next check, at less cost.
  if (n <= 2n * curve.p && !isPrime(n))
    throw new InputError("n is not prime; give the prime order as n and the cofactor as h");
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
  const group = new AffineGroup(curve);
  const random = new Random(0);
  const cleared = Array.from({ length: ORDER_TRIALS }, () => group.multiply(group.randomPoint(random), h));
  const isIdentity = (point: AffinePoint): boolean => group.equals(point, group.identity);
  return cleared.every((point) => isIdentity(group.multiply(point, n))) && (h % n === 0n || !cleared.every(isIdentity));
}
