// Fp6 and Fp12 as fields over any Fp2. A value lists its coefficients in Fp2: those of 1, v, v^2, and then of w times each.
import type { Field } from "../../formula/field.js";
import type { Extension } from "../../formula/formula.js";
import { range } from "../../math/bits.js";
import { fieldOf } from "../../math/curve.js";
import type { Family } from "./families.js";

/** The power of w that each coefficient stands with. */
export const POWERS_OF_W: readonly number[] = [0, 2, 4, 1, 3, 5];

type Vector<T> = readonly T[];

/** What works coefficient by coefficient. */
function vectors<T>(base: Field<T>, degree: number): Omit<Field<Vector<T>>, "mul" | "sqr" | "maps"> {
  return {
    constant: (value) => range(0, degree - 1).map((i) => base.constant(i === 0 ? value : [0n])),
    add: (a, b) => a.map((component, i) => base.add(component, b[i])),
    sub: (a, b) => a.map((component, i) => base.sub(component, b[i])),
    label: (a, name) => a.map((component, i) => base.label(component, `${name}${i}`)),
  };
}

/** In Fp6, by Karatsuba's six products. The recorder drops those that have a zero in them. */
function productInFp6<T>(f: Field<T>, timesXi: (a: T) => T, name: string, a: Vector<T>, b: Vector<T>): Vector<T> {
  const alike = a.map((component, i) => f.label(f.mul(component, b[i]), `${name}${i}${i}`));
  const crossed = (i: number, j: number): T =>
    f.sub(f.sub(f.mul(f.add(a[i], a[j]), f.add(b[i], b[j])), alike[i]), alike[j]);
  const components = [
    f.add(alike[0], timesXi(crossed(1, 2))),
    f.add(crossed(0, 1), timesXi(alike[2])),
    f.add(crossed(0, 2), alike[1]),
  ];
  return vectors(f, 3).label(components, name);
}

export function fp12({ g2, xi, isBn }: Family): Extension {
  const fp2 = fieldOf(g2);
  const frobeniusFactors = POWERS_OF_W.map((power) => fp2.pow(xi, (BigInt(power) * (g2.p - 1n)) / 6n));
  return {
    degree: 6,
    on<T>(f: Field<T>): Field<Vector<T>> {
      const timesXi = (a: T): T => f.mul(f.label(f.constant(xi), "xi"), a);
      const zero = f.constant([0n]);
      const { add, sub, label } = vectors(f, 3);
      const mul = (name: string, a: Vector<T>, b: Vector<T>): Vector<T> => productInFp6(f, timesXi, name, a, b);
      const timesV = ([a0, a1, a2]: Vector<T>): Vector<T> => [timesXi(a2), a0, a1];
      const halves = (a: Vector<T>): Vector<T>[] => [a.slice(0, 3), a.slice(3)];
      return {
        ...vectors(f, 6),
        mul(a, b) {
          const [a0, a1] = halves(a);
          const [b0, b1] = halves(b);
          const low = mul("low", a0, b0);
          const high = mul("high", a1, b1);
          const both = mul("both", label(add(a0, a1), "sumA"), label(add(b0, b1), "sumB"));
          return [...add(low, timesV(high)), ...sub(sub(both, low), high)];
        },
        sqr(a) {
          const [a0, a1] = halves(a);
          const cross = mul("cross", a0, a1);
          const both = mul("both", label(add(a0, a1), "sum"), label(add(a0, timesV(a1)), "twistedSum"));
          return [...sub(sub(both, cross), timesV(cross)), ...add(cross, cross)];
        },
        maps: {
          conj: (a) => a.map((component, i) => (i < 3 ? component : f.sub(zero, component))),
          frobenius: (a) =>
            a.map((component, i) =>
              f.mul(f.label(f.constant(frobeniusFactors[i]), `gamma${POWERS_OF_W[i]}`), f.maps.conj(component)),
            ),
          // A line is its constant term and its terms in x and y, which the twist puts at powers of w.
          line: ([constant, x, y]) => (isBn ? [y, zero, zero, x, constant, zero] : [constant, x, zero, zero, y, zero]),
        },
      };
    },
  };
}
