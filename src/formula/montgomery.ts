// Montgomery curves on u = X / Z alone, as in RFC 7748, section 5. They serve the curve and its twist alike.
import type { Curve } from "../math/curve.js";
import { modInverse } from "../math/modular.js";
import type { Definition } from "./formula.js";

export function montgomeryFormulas({ p, a: [a] }: Curve): Record<string, Definition> {
  const constants = { a24: [(a - 2n) * modInverse(4n, p)] };
  const glossary = { a24: "(a - 2) / 4" };
  return {
    isIdentity: { note: "Whether Z = 0.", inputs: { P: "X Z" }, returns: "zero(Z)" },
    denominator: { note: "What toAffine needs the inverse of: Z.", inputs: { P: "X Z" }, outputs: { out: "Z" } },
    toAffine: { note: "X / Z, given the inverse of Z.", inputs: { P: "X Z", inverse: "A" }, outputs: { out: "X*A" } },
    double: {
      note: "The doubling of RFC 7748.",
      inputs: { P: "X2 Z2" },
      glossary,
      constants,
      steps: "A = X2 + Z2; AA = A^2; B = X2 - Z2; BB = B^2; E = AA - BB",
      outputs: { out: "AA*BB, E*(AA + a24*E)" },
      repeats: true,
    },
    startLadder: { note: "The identity, and then (x1 : 1).", inputs: { P: "x1" }, outputs: { out: "1, 0, x1, 1" } },
    ladderStep: {
      note: "The step of RFC 7748 on two points in a row. Their sum is the same either way, so a swap only picks the one to double.",
      inputs: { pair: "X2 Z2 X3 Z3", difference: "x1" },
      flags: ["swap"],
      glossary,
      constants,
      steps: `
        A = X2 + Z2; B = X2 - Z2; C = X3 + Z3; D = X3 - Z3
        DA = D*A; CB = C*B
        AA = (swap ? C : A)^2; BB = (swap ? D : B)^2; E = AA - BB`,
      outputs: { out: "AA*BB, E*(AA + a24*E), (DA + CB)^2, x1*(DA - CB)^2" },
    },
    differentialAdd: {
      note: "The addition of RFC 7748, for points whose difference is (x1 : 1).",
      inputs: { P: "X2 Z2", Q: "X3 Z3", difference: "x1" },
      steps: "A = X2 + Z2; B = X2 - Z2; C = X3 + Z3; D = X3 - Z3; DA = D*A; CB = C*B",
      outputs: { out: "(DA + CB)^2, x1*(DA - CB)^2" },
    },
  };
}
