// Fp2 = Fp[u] / (u^2 - N). A value of Fp is the real part of an element, so one register holds it either way.
import type { FiniteField } from "../math/finite-field.js";
import type { Definition } from "./formula.js";

const ONE = { x: "a" } as const;

function normFormula({ nonResidue }: FiniteField): Definition {
  return {
    note: "The element times its conjugate.",
    inputs: ONE,
    constants: { N: [nonResidue] },
    outputs: { out: "re(a)^2 - N*im(a)^2" },
  };
}

/** An inverse in Fp2 takes one in Fp between these two. */
export function inverseFormulas(field: FiniteField): Record<string, Definition> {
  const overNorm = {
    note: "The conjugate, times the inverse of the norm.",
    inputs: { ...ONE, inverse: "I" },
    outputs: { out: "conj(a)*re(I)" },
  };
  return { norm: normFormula(field), overNorm };
}

export function fp2Formulas(field: FiniteField): Record<string, Definition> {
  return {
    mul: { note: "The product.", inputs: { x: "a", y: "b" }, outputs: { out: "a*b" } },
    sqr: { note: "The square.", inputs: ONE, outputs: { out: "a^2" }, repeats: true },
    ...inverseFormulas(field),
    isRoot: { note: "Whether b^2 = a.", inputs: { x: "a", y: "b" }, returns: "zero(b^2 - a)" },
  };
}

/** With s a root of the norm, (a0 + s) / 2 is either x0^2 or N x1^2 for the root x0 + x1 u, and 2 x0 x1 = a1. */
export function rootFormulas(field: FiniteField): Record<string, Definition> {
  const constants = { half: field.div([1n], [2n]), overN: field.div([1n], [field.nonResidue]), u: [0n, 1n] };
  const glossary = { half: "1 / 2", overN: "1 / N, where u^2 = N" };
  return {
    norm: normFormula(field),
    halfSum: {
      note: "(a0 + s) / 2, from the norm n and its inverse root w. Where a1 = 0 that may vanish, and -s gives a0 instead.",
      inputs: { ...ONE, size: "n", inverse: "w" },
      constants,
      glossary,
      steps: "delta = half*(re(a) + re(n)*re(w))",
      outputs: { out: "zero(delta) ? re(a) : delta" },
    },
    toSquare: {
      note: "delta if that is a square, or else delta / N.",
      inputs: { x: "delta" },
      flags: ["isSquare"],
      constants,
      glossary,
      outputs: { out: "isSquare ? re(delta) : overN*re(delta)" },
    },
    assemble: {
      note: "The root of a, from t, which is the square of one of its parts, and the inverse root w of t.",
      inputs: { ...ONE, square: "t", inverse: "w" },
      flags: ["isSquare"],
      constants,
      steps: "one = re(t)*re(w); other = half*(im(a)*re(w))",
      outputs: { out: "isSquare ? one + u*other : other + u*one" },
    },
    invertRoot: {
      note: "1 / x for a root x of a, given the inverse root w of the norm of a.",
      inputs: { root: "x", inverse: "w" },
      outputs: { out: "conj(x)*(re(x*conj(x))*re(w)^2)" },
    },
  };
}
