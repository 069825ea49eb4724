// The steps of a pairing. Points of G2 are in projective coordinates, and a point of G1 is one element x + y i of Fp2.

import type { Definition } from "../../formula/formula.js";
import { endomorphismFormula } from "../../formula/weierstrass.js";
import { fieldOf } from "../../math/curve.js";
import { psi } from "../subgroup/pairing-shortcuts.js";
import type { Family } from "./families.js";
import { fp12, POWERS_OF_W } from "./fp12.js";

export function towerFormulas(family: Family): Record<string, Definition> {
  const one = { over: fp12(family), inputs: { x: "a" } };
  const two = { ...one, inputs: { x: "a", y: "b" } };
  const squareInFp4 = (name: string, low: string, high: string): string =>
    `${low}${low} = ${low}^2; ${high}${high} = ${high}^2
     ${name}0 = ${low}${low} + xi*${high}${high}; ${name}1 = (${low} + ${high})^2 - ${low}${low} - ${high}${high}`;
  return {
    one: { note: "1.", ...one, inputs: {}, outputs: { out: "1" } },
    mul: { note: "The product, by Karatsuba's method at each level.", ...two, outputs: { out: "a*b" } },
    sqr: { note: "The square.", ...one, outputs: { out: "a^2" } },
    conj: { note: "x^(p^6). In the cyclotomic subgroup that is 1 / x.", ...one, outputs: { out: "conj(a)" } },
    frobenius: {
      note: "x^p. It conjugates the coefficient of each w^j, and multiplies it by gamma_j.",
      ...one,
      glossary: Object.fromEntries(
        POWERS_OF_W.map((j) => [`gamma${j}`, `The Frobenius coefficient xi^(${j} (p - 1) / 6), where w^6 = xi`]),
      ),
      outputs: { out: "frobenius(a)" },
      repeats: true,
    },
    isZero: { note: "Whether x = 0.", ...one, returns: "zero(a)" },
    mulByLine: { note: "The product with a line, half of which is zero.", ...two, outputs: { out: "a*line(b)" } },
    cyclotomicSqr: {
      note: "The square in the cyclotomic subgroup, by three squares in Fp4 (Granger and Scott, 2010).",
      inputs: { x: "a b c d e f" },
      constants: { xi: family.xi },
      steps: [squareInFp4("R", "a", "e"), squareInFp4("S", "d", "c"), squareInFp4("T", "b", "f")].join("; "),
      outputs: { out: "3*R0 - 2*a, 3*S0 - 2*b, 3*T0 - 2*c, 3*(xi*T1) + 2*d, 3*R1 + 2*e, 3*S1 + 2*f" },
      repeats: true,
    },
  };
}

export function lineFormulas({ g1, g2, xi }: Family): Record<string, Definition> {
  const f = fieldOf(g2);
  const ofG1 = "xP = re(pair); yP = im(pair)";
  return {
    isOnCurve: {
      note: "Whether y^2 = x^3 + b. The two registers of a point of G1 are read as one pair.",
      inputs: { P: "pair" },
      constants: { b: g1.b },
      steps: ofG1,
      returns: "zero(yP^2 - xP*xP^2 - b)",
    },
    isOnTwist: {
      note: "The same for an affine point of G2's curve.",
      inputs: { Q: "X Y" },
      constants: { twisted: g2.b },
      glossary: { twisted: "The b of G2's curve" },
      returns: "zero(Y^2 - X*X^2 - twisted)",
    },
    doubleLine: {
      note: "2T, and the tangent at T evaluated at P (Costello, Lange and Naehrig, 2010).",
      inputs: { T: "X Y Z", P: "pair" },
      constants: { b3: f.mul([3n], g2.b) },
      glossary: { b3: "3 times the b of G2's curve" },
      steps: `${ofG1}; B = Y^2; C = Z^2; E = b3*C; H = (Y + Z)^2 - B - C`,
      outputs: {
        out: "2*((X*Y)*(B - 3*E)), (B + 3*E)^2 - 12*E^2, 4*(B*H)",
        line: "B - E, -3*(X^2*xP), H*yP",
      },
    },
    addLine: {
      note: "T + Q, or T - Q if negative (add-1998-cmo-2), and the line through both evaluated at P.",
      inputs: { T: "X1 Y1 Z1", Q: "X2 Y Z2", P: "pair" },
      flags: ["negative"],
      steps: `${ofG1}
        Y2 = negative ? -Y : Y; Y1Z2 = Y1*Z2; X1Z2 = X1*Z2; Z1Z2 = Z1*Z2
        u = Y2*Z1 - Y1Z2; v = X2*Z1 - X1Z2
        vv = v^2; vvv = v*vv; R = vv*X1Z2
        A = u^2*Z1Z2 - vvv - 2*R`,
      outputs: { out: "v*A, u*(R - A) - vvv*Y1Z2, vvv*Z1Z2", line: "u*X2 - v*Y2, -(u*Z2)*xP, (v*Z2)*yP" },
    },
    psi: endomorphismFormula(psi(g2, xi)),
  };
}
