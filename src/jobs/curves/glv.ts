// Gallant, Lambert and Vanstone, "Faster Point Multiplication on Elliptic Curves with Efficient Endomorphisms" (2001).
import { AffineGroup } from "../../math/affine.js";
import { abs } from "../../math/bits.js";
import type { Curve, Endomorphism } from "../../math/curve.js";
import { centredMod, modPow } from "../../math/modular.js";
import { Random } from "../../math/random.js";

/** Whether (x, y) -> (beta x, y) is a map of the curve that multiplies the points of order n by a cube root of unity. */
export function hasCubeRootMap({ form, p, a, order }: Curve): boolean {
  return (
    form === "weierstrass" &&
    a.length === 1 &&
    a[0] === 0n &&
    p % 3n === 1n &&
    order !== undefined &&
    order.n % 3n === 1n
  );
}

/** A cube root of unity other than 1, modulo a prime that is 1 modulo 3. */
export function cubeRootOfUnity(prime: bigint): bigint {
  for (let base = 2n; ; base++) {
    const root = modPow(base, (prime - 1n) / 3n, prime);
    if (root !== 1n) return root;
  }
}

/** On a curve with a = 0, the map (x, y) -> (beta x, y) that has this eigenvalue. The other cube root has its square. */
export function cubeRootMap(curve: Curve, cofactor: bigint, eigenvalue: bigint): Endomorphism {
  const group = new AffineGroup(curve);
  const point = group.multiply(group.randomPoint(new Random(0)), cofactor);
  const beta = cubeRootOfUnity(curve.p);
  const matches = group.equals(group.multiply(point, eigenvalue), point && { ...point, x: [beta * point.x[0]] });
  return { xFactor: [matches ? beta : (beta * beta) % curve.p], yFactor: [1n], eigenvalue };
}

type Vector = readonly [bigint, bigint];

/** Writes a scalar as k1 + k2 * eigenvalue modulo n, with k1 and k2 about half as long as n (section 4). */
export function splitScalar(scalar: bigint, eigenvalue: bigint, n: bigint): Vector {
  const [u, v] = shortestBasis([n, 0n], [-eigenvalue, 1n]);
  const determinant = u[0] * v[1] - u[1] * v[0];
  const nearby = subtractMultiple([scalar, 0n], roundedQuotient(scalar * v[1], determinant), u);
  return subtractMultiple(nearby, roundedQuotient(-scalar * u[1], determinant), v);
}

/** Lagrange's reduction, here of the lattice of pairs with k1 + k2 * eigenvalue = 0 modulo n. */
function shortestBasis(longer: Vector, shorter: Vector): [Vector, Vector] {
  const dot = (a: Vector, b: Vector): bigint => a[0] * b[0] + a[1] * b[1];
  const reduced = subtractMultiple(longer, roundedQuotient(dot(longer, shorter), dot(shorter, shorter)), shorter);
  return dot(reduced, reduced) < dot(shorter, shorter) ? shortestBasis(shorter, reduced) : [shorter, reduced];
}

function subtractMultiple(a: Vector, factor: bigint, b: Vector): Vector {
  return [a[0] - factor * b[0], a[1] - factor * b[1]];
}

function roundedQuotient(value: bigint, divisor: bigint): bigint {
  return (value - centredMod(value, abs(divisor))) / divisor;
}
