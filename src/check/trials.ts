import type { Routine } from "../job/routine.js";
import { jacobi, mod, modInverse, modPow } from "../math/modular.js";
import { Random } from "../math/random.js";
import { curveTrials } from "./curve-trials.js";
import { curveDhTrials, fieldDhTrials, rsaTrials } from "./key-trials.js";
import { REFUSED, type Trial } from "./run.js";

/** Any prime does for a function that leaves the modulus or the group to its caller. */
const SOME_PRIME: bigint = (1n << 127n) - 1n;

export function trialsFor(routine: Routine, name: string): Trial[] {
  const random = new Random(0);
  const bases = (modulus: bigint): bigint[] => [0n, -1n, random.bigintBelow(modulus << 64n)];
  switch (routine.kind) {
    case "pow": {
      const { exponent, modulus } = routine.power;
      return bases(modulus).map((x) => ({ name, inputs: [x], expected: modPow(x, exponent, modulus) }));
    }
    case "invert": {
      const { modulus } = routine.power;
      return bases(modulus).map((x) => ({
        name,
        inputs: [x],
        ...(x % modulus === 0n ? REFUSED : { expected: modInverse(x, modulus) }),
      }));
    }
    case "legendre":
      return bases(routine.power.modulus).map((x) => ({
        name,
        inputs: [x],
        expected: jacobi(x, routine.power.modulus),
      }));
    case "root": {
      const { modulus } = routine.power;
      return bases(modulus).map((x) => ({
        name,
        inputs: [modPow(x, routine.degree, modulus)],
        expected: mod(x, modulus),
      }));
    }
    case "sqrt": {
      const { modulus } = routine.power;
      return [...bases(modulus), ...bases(modulus).map((x) => x * x)].map((x) => {
        const isRoot = (root: bigint): boolean => root === mod(root, modulus) && (root * root - x) % modulus === 0n;
        return { name, inputs: [x], ...(modulus > 2n && jacobi(x, modulus) < 0 ? REFUSED : { accepts: isRoot }) };
      });
    }
    case "group-check": {
      const { modulus } = routine.power;
      const square = modPow(random.bigintBelow(modulus), 2n, modulus);
      return [1n, square, modulus - square].map((y) => ({
        name,
        inputs: [y],
        expected: y > 1n && jacobi(y, modulus) === 1,
      }));
    }
    case "rsa-public":
      return rsaTrials(routine.power, routine.kind, name, random);
    case "rsa-private":
      return rsaTrials(routine.publicPower, routine.kind, name, random);
    case "dh-field":
      return fieldDhTrials(routine, name, random);
    case "dh-curve":
      return curveDhTrials(routine.product, name, random);
    case "dh-ladder":
      return curveTrials(routine.product, `${name}Bytes`, random);
    case "pow-any-modulus":
      return bases(SOME_PRIME).map((x) => ({
        name,
        inputs: [x, SOME_PRIME],
        expected: modPow(x, routine.problem.exponent, SOME_PRIME),
      }));
    case "pow-generic": {
      // Counting exponents, in place of multiplying, shows the exponent itself.
      const field = { ONE: 0n, mul: (a: bigint, b: bigint): bigint => a + b, sqr: (a: bigint): bigint => 2n * a };
      return [{ name, inputs: [field, 1n], expected: routine.problem.exponent }];
    }
    case "curve":
      return curveTrials(routine, name, random);
  }
}
