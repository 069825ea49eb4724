// Short Weierstrass curves in Jacobian coordinates, x = X / Z^2 and y = Y / Z^3, with Z = 0 for the identity. The
// names are those of the Explicit-Formulas Database (Bernstein and Lange).
import type { Curve, Endomorphism } from "../math/curve.js";
import { mod } from "../math/modular.js";
import type { Definition } from "./definition.js";

export function weierstrassFormulas({ p, a, b }: Curve): Definition[] {
  const aIsMinusThree = a.length === 1 && mod(a[0] + 3n, p) === 0n;
  return [
    {
      name: "isOnCurve",
      kind: "test",
      note: "Whether Y^2 Z = X^3 + a X Z^2 + b Z^3, for projective coordinates.",
      compute(f, [X, Y, Z]) {
        const ZZ = f.sqr(Z);
        const cubic = f.mul(X, f.add(f.sqr(X), f.mul(f.constant(a), ZZ)));
        return [f.sub(f.mul(Z, f.sub(f.sqr(Y), f.mul(f.constant(b), ZZ))), cubic)];
      },
    },
    {
      name: "fromProjective",
      kind: "assign",
      note: "Projective coordinates to Jacobian ones.",
      compute: (f, [X, Y, Z]) => [f.mul(X, Z), f.mul(Y, f.sqr(Z)), Z],
    },
    {
      name: "toProjective",
      kind: "assign",
      note: "Jacobian coordinates to projective ones.",
      compute: (f, [X, Y, Z]) => [f.mul(X, Z), Y, f.mul(Z, f.sqr(Z))],
    },
    {
      name: "double",
      kind: "repeat",
      note: "dbl-1998-cmo-2. Right for every point: Z becomes 0 just where Y or Z was.",
      compute(f, [X1, Y1, Z1]) {
        const [YY, ZZ] = [f.sqr(Y1), f.sqr(Z1)];
        const S = f.scale(4n, f.mul(X1, YY));
        const M = aIsMinusThree
          ? f.scale(3n, f.mul(f.sub(X1, ZZ), f.add(X1, ZZ)))
          : f.add(f.scale(3n, f.sqr(X1)), f.mul(f.constant(a), f.sqr(ZZ)));
        const Z3 = f.scale(2n, f.mul(Y1, Z1));
        const X3 = f.sub(f.sqr(M), f.scale(2n, S));
        return [X3, f.sub(f.mul(M, f.sub(S, X3)), f.scale(8n, f.sqr(YY))), Z3];
      },
    },
    {
      name: "tryAdd",
      kind: "guarded",
      points: 2,
      note: "add-1998-cmo-2. It declines just where it would be wrong: for the identity, and for equal x.",
      compute(f, [X1, Y1, Z1], [X2, Y2, Z2]) {
        const [Z1Z1, Z2Z2] = [f.sqr(Z1), f.sqr(Z2)];
        const [U1, U2] = [f.mul(X1, Z2Z2), f.mul(X2, Z1Z1)];
        const [S1, S2] = [f.mul(Y1, f.mul(Z2, Z2Z2)), f.mul(Y2, f.mul(Z1, Z1Z1))];
        const [H, r] = [f.sub(U2, U1), f.sub(S2, S1)];
        const HH = f.sqr(H);
        const [HHH, V] = [f.mul(H, HH), f.mul(U1, HH)];
        const X3 = f.sub(f.sub(f.sqr(r), HHH), f.scale(2n, V));
        return [X3, f.sub(f.mul(r, f.sub(V, X3)), f.mul(S1, HHH)), f.mul(f.mul(Z1, Z2), H)];
      },
    },
    {
      name: "haveSameY",
      kind: "test",
      points: 2,
      note: "Whether Y1 Z2^3 = Y2 Z1^3.",
      compute: (f, [, Y1, Z1], [, Y2, Z2]) => [f.sub(f.mul(Y1, f.mul(Z2, f.sqr(Z2))), f.mul(Y2, f.mul(Z1, f.sqr(Z1))))],
    },
    { name: "isIdentity", kind: "test", note: "Whether Z = 0.", compute: (_, [, , Z]) => [Z] },
    { name: "toIdentity", kind: "assign", note: "Sets Z to 0.", compute: (f, [X, Y]) => [X, Y, f.constant([0n])] },
    { name: "copy", kind: "assign", note: "(X, Y, Z).", compute: (_, point) => point },
    { name: "negate", kind: "assign", note: "(X, -Y, Z).", compute: (f, [X, Y, Z]) => [X, f.scale(-1n, Y), Z] },
  ];
}

export function endomorphismFormula({ xFactor, yFactor }: Endomorphism): Definition {
  return {
    name: "endomorphism",
    kind: "assign",
    note: "Scales x and y by constants, after conjugating them if the field is Fp2.",
    compute: (f, [X, Y, Z]) => [
      f.mul(f.constant(xFactor), f.conjugate(X)),
      f.mul(f.constant(yFactor), f.conjugate(Y)),
      f.conjugate(Z),
    ],
  };
}
