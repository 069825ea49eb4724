// Twisted Edwards curves in the extended coordinates of Hisil, Wong, Carter and Dawson (2008): x = X / Z, y = Y / Z and
// x y = T / Z. With a a square and d not, these formulas are right for every pair of points.
import type { Curve } from "../math/curve.js";
import type { Definition } from "./formula.js";

const POINT = { P: "X Y Z T" } as const;
const SUM = { out: "E*F, G*H, F*G, E*H" } as const;

export function edwardsFormulas({ p, a, b: d }: Curve): Record<string, Definition> {
  const sum = (a[0] + 1n) % p === 0n ? sumForMinusOne : sumForAny;
  const ofTwo = { inputs: { P: "X1 Y1 Z1 T1", Q: "X2 Y2 Z2 T2" }, constants: { a, d }, outputs: SUM };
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
    isAffineOnCurve: {
      note: "Whether a x^2 + y^2 = 1 + d x^2 y^2.",
      inputs: { P: "x y" },
      constants: { a, d },
      steps: "xx = x^2; yy = y^2",
      returns: "zero(a*xx + yy - 1 - d*(xx*yy))",
    },
    fromAffinePair: { note: "(x, y, 1, x y).", inputs: { P: "x y" }, outputs: { out: "x, y, 1, x*y" } },
    isIdentity: { note: "Whether X = 0 and Y = Z.", inputs: POINT, returns: "zero(X, Y - Z)" },
    identity: { note: "(0, 1, 1, 0).", inputs: {}, outputs: { out: "0, 1, 1, 0" } },
    copy: { note: "(X, Y, Z, T).", inputs: POINT, outputs: { out: "X, Y, Z, T" } },
    negate: { note: "(-X, Y, Z, -T).", inputs: POINT, outputs: { out: "-X, Y, Z, -T" } },
    double: {
      note: "dbl-2008-hwcd. It does not read T, so only the last doubling of a run makes it.",
      inputs: { P: "X1 Y1 Z1" },
      constants: { a },
      steps: `
        A = X1^2; B = Y1^2; C = 2*Z1^2; D = a*A
        E = (X1 + Y1)^2 - A - B
        G = D + B; F = G - C; H = D - B`,
      outputs: SUM,
      repeats: true,
    },
    add: {
      note: `add-2008-hwcd${sum === sumForAny ? "" : "-3"}, which is complete on this curve.`,
      ...ofTwo,
      steps: sum("X2", "Y2", "d*(T1*T2)", "Z1*Z2"),
    },
    sub: { note: "As add, with Q negated.", ...ofTwo, steps: `X = -X2; ${sum("X", "Y2", "-d*(T1*T2)", "Z1*Z2")}` },
    completeAdd: {
      note: "P + Q, or P - Q if negative, with no branch.",
      ...ofTwo,
      flags: ["negative"],
      steps: `X = negative ? -X2 : X2; T = negative ? -T2 : T2; ${sum("X", "Y2", "d*(T1*T)", "Z1*Z2")}`,
    },
    toEntry: {
      note: "A table holds affine points as (x, y, d x y).",
      inputs: { P: "x y" },
      constants: { d },
      outputs: { out: "x, y, d*(x*y)" },
    },
    startLinks: {
      note: "Starts the run P, P + Q, P + 2 Q and so on. R is the product of all Z so far. A link is (x R, y R, its own Z).",
      inputs: { P: "X1 Y1 Z1 T1", Q: "X2 Y2 Z2 T2" },
      constants: { d },
      outputs: { links: "X2, Y2, Z2, X1*Z2, Y1*Z2, Z1", run: "X1, Y1, Z1*Z2, T1, Z1, X2, Y2, Z2, d*T2" },
    },
    nextLink: {
      note: "Adds the step to the last point of the run.",
      inputs: { last: "X1 Y1 R T1 Z1 X2 Y2 Z2 t" },
      constants: { a },
      steps: `${sum("X2", "Y2", "T1*t", "Z1*Z2")}; X3 = E*F; Y3 = G*H; Z3 = F*G`,
      outputs: { link: "X3*R, Y3*R, Z3", run: "X3, Y3, R*Z3, E*H, Z3" },
    },
    unwind: {
      note: "For a link and 1 over its R: its entry, and 1 over the R of the link before.",
      inputs: { link: "X Y Z", inverse: "A" },
      constants: { d },
      steps: "x = X*A; y = Y*A",
      outputs: { out: "x, y, d*(x*y)", earlier: "A*Z" },
    },
    addEntryWithoutT: {
      note: "X, Y and Z of P + Q, or of P - Q if negative, for an entry Q.",
      inputs: { P: "X1 Y1 Z1 T1", Q: "x y t" },
      constants: { a },
      flags: ["negative"],
      steps: `X = negative ? -x : x; T = negative ? -t : t; ${sum("X", "y", "T1*T", "Z1")}`,
      outputs: { out: "E*F, G*H, F*G" },
    },
    addEntry: {
      note: "P + Q, or P - Q if negative, or P if skip, for an entry Q and with no branch.",
      ...ofTwo,
      inputs: { P: "X1 Y1 Z1 T1", Q: "x y t" },
      flags: ["negative", "skip"],
      steps: `X = skip ? 0 : negative ? -x : x; Y = skip ? 1 : y; T = skip ? 0 : negative ? -t : t; ${sum("X", "Y", "T1*T", "Z1")}`,
    },
  };
}

function sumForAny(X: string, Y: string, C: string, D: string): string {
  return `
    A = X1*${X}; B = Y1*${Y}; C = ${C}; D = ${D}
    E = (X1 + Y1)*(${X} + ${Y}) - A - B
    F = D - C; G = D + C; H = B - a*A`;
}

/** With a = -1, two products do the work of three. */
function sumForMinusOne(X: string, Y: string, C: string, D: string): string {
  return `
    A = (Y1 - X1)*(${Y} - ${X}); B = (Y1 + X1)*(${Y} + ${X}); C = 2*(${C}); D = 2*(${D})
    E = B - A; F = D - C; G = D + C; H = B + A`;
}
