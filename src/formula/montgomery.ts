// Montgomery curves on u = X / Z alone, as in RFC 7748, section 5. They serve the curve and its twist alike.
import type { Curve } from "../math/curve.js";
import { modInverse } from "../math/modular.js";
import type { Definition } from "./definition.js";

export function montgomeryFormulas({ p, a: [a] }: Curve): Definition[] {
  const a24 = (a - 2n) * modInverse(4n, p);
  return [
    {
      name: "double",
      kind: "repeat",
      note: "The doubling of RFC 7748.",
      compute(f, [X, Z]) {
        const [AA, BB] = [f.sqr(f.add(X, Z)), f.sqr(f.sub(X, Z))];
        const E = f.sub(AA, BB);
        return [f.mul(AA, BB), f.mul(E, f.add(AA, f.mul(f.constant([a24]), E)))];
      },
    },
    {
      name: "differentialAdd",
      kind: "assign",
      points: 3,
      note: "The addition of RFC 7748, for points whose difference is (X3 : 1).",
      compute(f, [X1, Z1], [X2, Z2], [u]) {
        const [DA, CB] = [f.mul(f.sub(X2, Z2), f.add(X1, Z1)), f.mul(f.add(X2, Z2), f.sub(X1, Z1))];
        return [f.sqr(f.add(DA, CB)), f.mul(u, f.sqr(f.sub(DA, CB)))];
      },
    },
  ];
}
