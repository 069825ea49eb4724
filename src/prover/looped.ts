// The lemma for Montgomery's product in three sweeps, on n digits with R = 2^(width n). With t and q for the digits
// that the run has left at two addresses, it checks that
//   1. t is a number of 2 n digits whose value is known;
//   2. t + q m is a multiple of R;
//   3. out R - (t + q m) agrees modulo R^2 with a term that is under R in size.
// By 2, that term is a multiple of R too, and so it is 0. Then out agrees with (t + q m) / R modulo R, and equals it if
// the two cannot differ by R.

import { demand, power, shiftedDown } from "./claims.js";
import type { Evaluated, Run } from "./run.js";
import { join, narrow, rangeOf, sum, type Term } from "./terms.js";

export function evaluateSweeps(run: Run, limbs: readonly Term[]): Evaluated {
  const { width, addresses } = run.layout;
  const bits = width * limbs.length;
  const digits = [run.readLimbs(addresses.product, 2 * limbs.length), run.readLimbs(addresses.quotient)];
  const [t, q, out] = [...digits, limbs].map((number) => join(number, width));
  const product = run.settle(t, 2 * bits);
  const total = sum([narrow(t, product.range), q], [1n, run.kernel.contract.modulus]);

  const low = run.words.expand(total, { through: "quotients", stops: new Set(digits[0]), liftBits: bits });
  const isMultiple = [low.constant, ...low.leaves.values()].every(
    (factor) => BigInt.asUintN(bits + low.shift, factor) === 0n,
  );
  demand(isMultiple, "arithmetic", "its quotient does not clear the lower half");

  const difference = sum([out, total], [power(bits), -1n]);
  const rest = rangeOf(
    run.words.expand(difference, { through: "quotients", stops: new Set(digits.flat()), liftBits: 2 * bits }),
  );
  demand(-power(bits) < rest.min && rest.max < power(bits), "arithmetic", "its upper half is not that of t + q m");

  const value = shiftedDown(total, bits);
  demand(
    value.max - out.min < power(bits) && out.max - value.min < power(bits),
    "range",
    "a result may outgrow its digits",
  );
  // This leaves out q m, which is 0 modulo m.
  return { limbs, value, form: { ...product.form, shift: product.form.shift + bits } };
}
