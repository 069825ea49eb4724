// Short Weierstrass curves in Jacobian coordinates, x = X / Z^2 and y = Y / Z^3, with Z = 0 for the identity. The
// names are those of the Explicit-Formulas Database (Bernstein and Lange).
import { type Curve, type Endomorphism, fieldOf } from "../math/curve.js";
import { mod } from "../math/modular.js";
import { describeNumber } from "../math/notation.js";
import type { Definition } from "./formula.js";
import { inverseFormulas } from "./fp2.js";

const ONE_POINT = { P: "X1 Y1 Z1" } as const;
const TWO_POINTS = { ...ONE_POINT, Q: "X2 Y2 Z2" } as const;
const WITH_ENTRY = { ...ONE_POINT, Q: "X2 Y2" } as const;
const SUM = { out: "X3, Y3, Z3" } as const;

const DECLINES: string = "It declines just where it would be wrong: for the identity, and for equal x.";
const COMPLETE: string =
  "It is right for any two points, with no branch: the slope is r / Z3, the chord's or for equal points the tangent's.";

const ON_ONE_SCALE: string = "Z1Z1 = Z1^2; U1 = X1; U2 = X2*Z1Z1; S1 = Y1; S2 = Y*(Z1*Z1Z1)";

function onBothScales(y: string): string {
  return `Z1Z1 = Z1^2; Z2Z2 = Z2^2; U1 = X1*Z2Z2; U2 = X2*Z1Z1; S1 = Y1*(Z2*Z2Z2); S2 = ${y}*(Z1*Z1Z1)`;
}

export function weierstrassFormulas(curve: Curve): Record<string, Definition> {
  const { p, a, b } = curve;
  const aIsMinusThree = a.length === 1 && mod(a[0] + 3n, p) === 0n;
  const tangent = (ZZ: string): string => (aIsMinusThree ? `3*((X1 - ${ZZ})*(X1 + ${ZZ}))` : `3*X1^2 + a*${ZZ}^2`);
  const overFp2 = a.length === 2;
  return {
    fromProjective: {
      note: "Projective coordinates to Jacobian ones.",
      inputs: { P: "X Y Z" },
      outputs: { out: "X*Z, Y*Z^2, Z" },
    },
    toProjective: {
      note: "Jacobian coordinates to projective ones, in which the identity is (0, 1, 0).",
      inputs: { P: "X Y Z" },
      outputs: { out: "X*Z, zero(Z) ? 1 : Y, Z*Z^2" },
    },
    denominator: {
      note: `What toAffine needs the inverse of: ${overFp2 ? "the norm of " : ""}Z.`,
      inputs: { P: "X Y Z" },
      outputs: { out: overFp2 ? "re(Z)^2 + im(Z)^2" : "Z" },
    },
    toAffine: {
      note: "(X / Z^2, Y / Z^3), given the inverse of the denominator.",
      inputs: { P: "X Y Z", inverse: "I" },
      steps: `A = ${overFp2 ? "conj(Z)*re(I)" : "I"}; AA = A^2`,
      outputs: { out: "X*AA, Y*(AA*A)" },
    },
    isOnCurve: {
      note: "Whether Y^2 = X^3 + a X Z^4 + b Z^6.",
      inputs: { P: "X Y Z" },
      constants: { a, b },
      steps: "ZZ = Z^2; ZZZZ = ZZ^2",
      returns: "zero(Y^2 - X*(X^2 + a*ZZZZ) - b*(ZZZZ*ZZ))",
    },
    isAffineOnCurve: {
      note: "Whether y^2 = x^3 + a x + b.",
      inputs: { P: "x y" },
      constants: { a, b },
      returns: "zero(y^2 - x*(x^2 + a) - b)",
    },
    fromAffinePair: { note: "(x, y, 1).", inputs: { P: "x y" }, outputs: { out: "x, y, 1" } },
    isIdentity: { note: "Whether Z = 0.", inputs: { P: "X Y Z" }, returns: "zero(Z)" },
    identity: { note: "(1, 1, 0).", inputs: {}, outputs: { out: "1, 1, 0" } },
    copy: { note: "(X, Y, Z).", inputs: { P: "X Y Z" }, outputs: { out: "X, Y, Z" } },
    toEntry: { note: "A table holds affine points as (x, y).", inputs: { P: "x y" }, outputs: { out: "x, y" } },
    negate: { note: "(X, -Y, Z).", inputs: { P: "X Y Z" }, outputs: { out: "X, -Y, Z" } },
    double: {
      note: "dbl-1998-cmo-2. Right for every point: Z becomes 0 just where Y or Z was.",
      inputs: ONE_POINT,
      constants: { a },
      steps: `
        YY = Y1^2
        ZZ = Z1^2
        S = 4*(X1*YY)
        M = ${tangent("ZZ")}
        Z3 = 2*(Y1*Z1)
        X3 = M^2 - 2*S
        Y3 = M*(S - X3) - 8*YY^2`,
      outputs: SUM,
      repeats: true,
    },
    tryAdd: {
      note: `add-1998-cmo-2. ${DECLINES}`,
      inputs: TWO_POINTS,
      ...chord(onBothScales("Y2"), "Z1*Z2"),
    },
    tryAddEntry: {
      note: `P + Q, or P - Q if negative, for an affine Q. ${DECLINES}`,
      inputs: WITH_ENTRY,
      flags: ["negative"],
      ...chord(`Y = negative ? -Y2 : Y2; ${ON_ONE_SCALE}`, "Z1"),
    },
    startLinks: {
      note: "Starts the run P, P + Q, P + 2 Q and so on: both points for one Z. A link is (X, Y, its Z over that of the link before).",
      inputs: TWO_POINTS,
      steps: onBothScales("Y2"),
      outputs: { links: "U2, S2, 1, U1, S1, 1", run: "U2, S2, Z1*Z2, U1, S1" },
    },
    nextLink: {
      note: "Meloni's addition of two points with the same Z. It gives the step again for the sum's Z, which is 0 for equal x.",
      inputs: { last: "X1 Y1 Z1 X2 Y2" },
      steps: `
        H = X2 - X1; r = Y2 - Y1
        HH = H^2; W1 = X1*HH; W2 = X2*HH; A = Y1*(W2 - W1)
        X3 = r^2 - W1 - W2; Y3 = r*(W1 - X3) - A`,
      outputs: { link: "X3, Y3, H", run: "W1, A, Z1*H, X3, Y3" },
    },
    unwind: {
      note: "For a link and 1 over its Z: its affine coordinates, and 1 over the Z of the link before.",
      inputs: { link: "X Y H", inverse: "A" },
      steps: "AA = A^2",
      outputs: { out: "X*AA, Y*(AA*A)", earlier: "A*H" },
    },
    ...(overFp2 && inverseFormulas(fieldOf(curve))),
    completeAdd: {
      note: `P + Q, or P - Q if negative. ${COMPLETE}`,
      inputs: TWO_POINTS,
      flags: ["negative"],
      constants: { a },
      steps: `${chordOrTangent(onBothScales("Y"), tangent("Z1Z1"), "(same ? Z1 : Z1*Z2)")}; onlyP = zero(Z2)`,
      outputs: { out: "onlyP ? X1 : onlyQ ? X2 : X3, onlyP ? Y1 : onlyQ ? Y : Y3, onlyP ? Z1 : onlyQ ? Z2 : Z3" },
    },
    addEntry: {
      note: `P + Q, or P - Q if negative, or P if skip, for an affine Q. ${COMPLETE}`,
      inputs: WITH_ENTRY,
      flags: ["negative", "skip"],
      constants: { a },
      steps: chordOrTangent(ON_ONE_SCALE, tangent("Z1Z1"), "Z1"),
      outputs: { out: "skip ? X1 : onlyQ ? X2 : X3, skip ? Y1 : onlyQ ? Y : Y3, skip ? Z1 : onlyQ ? 1 : Z3" },
    },
  };
}

function chord(scaling: string, z: string): Pick<Definition, "steps" | "outputs" | "returns"> {
  const steps = `${scaling}
    H = U2 - U1
    Z3 = ${z}*H
    declined = zero(Z3)
    r = S2 - S1
    HH = H^2; HHH = H*HH
    V = U1*HH
    X3 = r^2 - HHH - 2*V
    Y3 = r*(V - X3) - S1*HHH`;
  return { steps, outputs: SUM, returns: "declined" };
}

function chordOrTangent(scaling: string, tangent: string, z: string): string {
  const ifSame = (unscaled: string, scaled: string): string =>
    scaling === ON_ONE_SCALE ? unscaled : `same ? ${unscaled} : ${scaled}`;
  return `
    Y = negative ? -Y2 : Y2; ${scaling}
    run = U2 - U1; rise = S2 - S1
    same = zero(run, rise)
    U = ${ifSame("X1", "U1")}
    S = ${ifSame("Y1", "S1")}
    H = same ? 2*Y1 : run
    r = same ? ${tangent} : rise
    HH = H^2; HHH = H*HH
    V = U*HH
    X3 = r^2 - (same ? 0 : HHH) - 2*V
    Y3 = r*(V - X3) - S*HHH
    Z3 = ${z}*H
    onlyQ = zero(Z1)`;
}

export function endomorphismFormula(
  { xFactor, yFactor, eigenvalue }: Endomorphism,
  isAffine: boolean = false,
): Definition {
  const overFp2 = xFactor.length === 2;
  return {
    note: overFp2
      ? "psi: untwists, applies Frobenius and twists back. On points of order n it multiplies by lambda = p."
      : `(beta x, y), for a cube root of unity beta modulo p. On points of order n it multiplies by lambda = ${describeNumber(eigenvalue)}, a cube root of unity modulo n.`,
    glossary: {
      beta: "The cube root of unity modulo p with (beta x, y) = [lambda](x, y)",
      psiX: "t^((p - 1) / 3), where t is the b of G1's curve over that of G2's",
      psiY: "t^((p - 1) / 2), where t is the b of G1's curve over that of G2's",
    },
    inputs: { P: isAffine ? "X Y" : "X Y Z" },
    constants: overFp2 ? { psiX: xFactor, psiY: yFactor } : { beta: xFactor },
    outputs: { out: `${overFp2 ? "psiX*conj(X), psiY*conj(Y)" : "beta*X, Y"}${isAffine ? "" : ", conj(Z)"}` },
  };
}
