// Affine additions on a Weierstrass curve that share one inversion (Montgomery's trick). Going up, `product` gathers the
// denominators of the slopes. Going down, `inverse` is 1 over the product of those that are left.

import type { Definition } from "../../formula/formula.js";
import type { Curve } from "../../math/curve.js";

const PAIR = { P: "X1 Y1", Q: "X2 Y2" } as const;
const SHARED = { inverse: "I", before: "B" } as const;

export function batchFormulas({ a }: Curve): Record<string, Definition> {
  return {
    startProduct: { note: "1.", inputs: {}, outputs: { out: "1" } },
    gatherChord: {
      note: "The product, times x2 - x1.",
      inputs: { product: "A", ...PAIR },
      outputs: { out: "A*(X2 - X1)" },
    },
    gatherTangent: {
      note: "The product, times 2 y.",
      inputs: { product: "A", P: "X1 Y1" },
      outputs: { out: "2*(A*Y1)" },
    },
    isZeroProduct: { note: "Whether some pair has equal x.", inputs: { product: "A" }, returns: "zero(A)" },
    haveEqualX: { note: "Whether Q is P or -P.", inputs: PAIR, returns: "zero(X2 - X1)" },
    cancel: {
      note: "For equal x: whether P + Q, or P - Q if negative, is the identity.",
      inputs: PAIR,
      flags: ["negative"],
      returns: "zero(negative ? Y1 - Y2 : Y1 + Y2)",
    },
    addByChord: {
      note: "P + Q, or P - Q if negative, for different x. `before` is the product of the denominators before this one.",
      inputs: { ...PAIR, ...SHARED },
      flags: ["negative"],
      steps:
        "slope = (negative ? -Y2 - Y1 : Y2 - Y1)*(I*B); left = I*(X2 - X1); X3 = slope^2 - X1 - X2; Y3 = slope*(X1 - X3) - Y1",
      outputs: { out: "X3, Y3", rest: "left" },
    },
    addByTangent: {
      note: "2 P, in the same way.",
      inputs: { P: "X1 Y1", ...SHARED },
      constants: { a },
      steps: "slope = (3*X1^2 + a)*(I*B); left = 2*(I*Y1); X3 = slope^2 - 2*X1; Y3 = slope*(X1 - X3) - Y1",
      outputs: { out: "X3, Y3", rest: "left" },
    },
  };
}
