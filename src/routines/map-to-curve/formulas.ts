// The simplified SWU map (RFC 9380, section 6.6.2), with x as a fraction n / d so that nothing is inverted.
import type { Definition } from "../../formula/formula.js";
import { range } from "../../math/bits.js";
import type { Polynomial, SwuMap } from "./isogeny.js";

export function swuFormulas({ A, B, Z, X, Y, K }: SwuMap): Record<string, Definition> {
  const coefficients = Object.entries({ X, Y, K }).flatMap(([name, polynomial]) =>
    polynomial.map((c, i) => [`${name}_${i}`, c]),
  );
  const powers = range(2, Math.max(3, X.length - 1, Y.length - 1)).map((i) => `d${i} = d${i - 1}*d1`);
  return {
    swuFirst: {
      note: "The first candidate x = n / d, where the curve's cubic is g / d^3. That is a square just if `size` is one in Fp.",
      inputs: { x: "u" },
      constants: { A, B, Z },
      glossary: { A: "The map goes to y^2 = x^3 + A x + B", Z: "The suite's Z in RFC 9380" },
      steps: `
        t = Z*u^2; s = t^2 + t
        n = B*(s + 1); d = A*(zero(s) ? Z : -s)
        dd = d^2; ddd = dd*d
        g = n*(n^2 + A*dd) + B*ddd
        h = g*ddd`,
      outputs: { out: "n, d, g, t, ddd", size: Z.length === 2 ? "re(h)^2 + im(h)^2" : "h" },
    },
    swuChoose: {
      note: "The first candidate, or t times that, where the cubic is t^3 times as much. y is g over the root of `radicand`.",
      inputs: { first: "n d g t ddd" },
      flags: ["isSquare"],
      steps: "G = isSquare ? g : t^2*(t*g)",
      outputs: { out: "isSquare ? n : t*n, d, G", radicand: "G*ddd" },
    },
    swuY: { note: "g w, for the inverse root w.", inputs: { x: "n d g", root: "w" }, outputs: { out: "g*w" } },
    swuPoint: {
      note: `(n / d, y) or (n / d, -y)${K.length > 1 ? `, through the isogeny of degree ${X.length - 1}` : ""}.`,
      inputs: { x: "n d1", root: "y" },
      flags: ["negative"],
      constants: Object.fromEntries(coefficients),
      glossary: Object.fromEntries(
        ["X", "Y", "K"].map((name) => [
          `${name}_0`,
          `${name}_i is the coefficient of x^i in the isogeny (X(x) / K(x)^2, y Y(x) / K(x)^3)`,
        ]),
      ),
      steps: powers.join("; "),
      outputs: { out: `${horner("X", X)}*d1, (negative ? -y : y)*${horner("Y", Y)}*d3, ${horner("K", K)}*d1` },
    },
  };
}

/** The polynomial at n / d, times d to its degree. */
function horner(name: string, { length }: Polynomial): string {
  return range(1, length - 1).reduce(
    (sum, i) => `(${sum}*n + ${name}_${length - 1 - i}*d${i})`,
    `${name}_${length - 1}`,
  );
}
