// Twisted Edwards curves in the extended coordinates of Hisil, Wong, Carter and Dawson (2008): x = X / Z, y = Y / Z and
// x y = T / Z. With a a square and d not, these formulas are right for every pair of points.
import type { Curve } from "../math/curve.js";
import type { Definition } from "./formula.js";

const POINT = { P: "X Y Z T" } as const;
const SUM = { out: "E*F, G*H, F*G, E*H" } as const;

export function edwardsFormulas({ a, b: d }: Curve): Record<string, Definition> {
  const addition = (sign: "+" | "-"): Definition => {
    const opposite = sign === "+" ? "-" : "+";
    return {
      note: sign === "+" ? "add-2008-hwcd, which is complete on this curve." : "As add, with X2 and T2 negated.",
      inputs: { P: "X1 Y1 Z1 T1", Q: "X2 Y2 Z2 T2" },
      constants: { a, d },
      steps: `
        A = X1*X2; B = Y1*Y2; C = d*(T1*T2); D = Z1*Z2
        E = (X1 + Y1)*(Y2 ${sign} X2) ${opposite} A - B
        F = D ${opposite} C; G = D ${sign} C; H = B ${opposite} a*A`,
      outputs: SUM,
    };
  };
  return {
    fromProjective: {
      note: "Projective coordinates to extended ones.",
      inputs: { P: "X Y Z" },
      outputs: { out: "X*Z, Y*Z, Z^2, X*Y" },
    },
    denominator: { note: "What toAffine needs the inverse of: Z.", inputs: POINT, outputs: { out: "Z" } },
    toAffine: {
      note: "(X / Z, Y / Z), given the inverse of Z.",
      inputs: { ...POINT, inverse: "A" },
      outputs: { out: "X*A, Y*A" },
    },
    isOnCurve: {
      note: "Whether a X^2 + Y^2 = Z^2 + d T^2.",
      inputs: POINT,
      constants: { a, d },
      returns: "zero(a*X^2 + Y^2 - Z^2 - d*T^2)",
    },
    isIdentity: { note: "Whether X = 0 and Y = Z.", inputs: POINT, returns: "zero(X, Y - Z)" },
    negate: { note: "(-X, Y, Z, -T).", inputs: POINT, outputs: { out: "-X, Y, Z, -T" } },
    double: {
      note: "dbl-2008-hwcd. It does not read T, so only the last doubling of a run makes it.",
      inputs: { P: "X1 Y1 Z1" },
      constants: { a },
      steps: `
        A = X1^2; B = Y1^2; C = 2*Z1^2; D = a*A
        E = 2*(X1*Y1)
        G = D + B; F = G - C; H = D - B`,
      outputs: SUM,
      repeats: true,
    },
    add: addition("+"),
    sub: addition("-"),
  };
}
