// Gallant, Lambert and Vanstone, "Faster Point Multiplication on Elliptic Curves with Efficient Endomorphisms" (2001).
import { AffineGroup, type AffinePoint } from "./affine.js";
import type { Curve, Endomorphism } from "./curve.js";
import { modPow } from "./modular.js";
import { Random } from "./random.js";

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
  const random = new Random(0);
  let point: AffinePoint = null;
  while (!point) point = group.multiply(group.randomPoint(random), cofactor);
  const beta = cubeRootOfUnity(curve.p);
  const matches = group.equals(group.multiply(point, eigenvalue), { ...point, x: [beta * point.x[0]] });
  return { xFactor: [matches ? beta : (beta * beta) % curve.p], yFactor: [1n], eigenvalue };
}
