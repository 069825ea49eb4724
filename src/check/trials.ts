import type { Routine } from "../job/routine.js";
import { modPow } from "../math/modular.js";
import { Random } from "../math/random.js";
import { curveTrials } from "./curve-trials.js";
import type { Trial } from "./run.js";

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
