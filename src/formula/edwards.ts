// Twisted Edwards curves in the extended coordinates of Hisil, Wong, Carter and Dawson (2008): x = X / Z, y = Y / Z and
// x y = T / Z. With a a square and d not, these formulas are right for every pair of points.
import type { Curve } from "../math/curve.js";
import type { Definition } from "./definition.js";

export function edwardsFormulas({ a, b: d }: Curve): Definition[] {
  return [
    {
      name: "isOnCurve",
      kind: "test",
      note: "Whether (a X^2 + Y^2 - Z^2) Z^2 = d X^2 Y^2, for projective coordinates.",
      compute(f, [X, Y, Z]) {
        const [XX, YY, ZZ] = [f.sqr(X), f.sqr(Y), f.sqr(Z)];
        const left = f.mul(f.sub(f.add(f.mul(f.constant(a), XX), YY), ZZ), ZZ);
        return [f.sub(left, f.mul(f.constant(d), f.mul(XX, YY)))];
      },
    },
    {
      name: "fromProjective",
      kind: "assign",
      note: "Projective coordinates to extended ones.",
      compute: (f, [X, Y, Z]) => [f.mul(X, Z), f.mul(Y, Z), f.sqr(Z), f.mul(X, Y)],
    },
    {
      name: "double",
      kind: "repeat",
      note: "dbl-2008-hwcd. It does not read T, so only the last doubling of a run makes it.",
      compute(f, [X1, Y1, Z1]) {
        const [B, C, D] = [f.sqr(Y1), f.scale(2n, f.sqr(Z1)), f.mul(f.constant(a), f.sqr(X1))];
        const [E, G, H] = [f.scale(2n, f.mul(X1, Y1)), f.add(D, B), f.sub(D, B)];
        const F = f.sub(G, C);
        return [f.mul(E, F), f.mul(G, H), f.mul(F, G), f.mul(E, H)];
      },
    },
    {
      name: "add",
      kind: "assign",
      points: 2,
      note: "add-2008-hwcd, which is complete on this curve.",
      compute(f, [X1, Y1, Z1, T1], [X2, Y2, Z2, T2]) {
        const [A, B, C, D] = [f.mul(X1, X2), f.mul(Y1, Y2), f.mul(f.constant(d), f.mul(T1, T2)), f.mul(Z1, Z2)];
        const E = f.sub(f.mul(f.add(X1, Y1), f.add(X2, Y2)), f.add(A, B));
        const [F, G, H] = [f.sub(D, C), f.add(D, C), f.sub(B, f.mul(f.constant(a), A))];
        return [f.mul(E, F), f.mul(G, H), f.mul(F, G), f.mul(E, H)];
      },
    },
    { name: "isIdentity", kind: "test", note: "Whether X = 0 and Y = Z.", compute: (f, [X, Y, Z]) => [X, f.sub(Y, Z)] },
    {
      name: "negate",
      kind: "assign",
      note: "(-X, Y, Z, -T).",
      compute: (f, [X, Y, Z, T]) => [f.scale(-1n, X), Y, Z, f.scale(-1n, T)],
    },
  ];
}
