// `pow` where the caller brings the modulus, or a whole field.

import { trialBases } from "../../check/numbers.js";
import { mistyped, refused, type Trial } from "../../check/trial.js";
import { programFor, valueView } from "../../emit/chain-code.js";
import { numberInComment } from "../../emit/comments.js";
import { POWERS } from "../../emit/statements.js";
import { InputError } from "../../errors.js";
import { modPow } from "../../math/modular.js";
import type { Random } from "../../math/random.js";
import { FOREIGN_SQUARE_COST, SQUARE_COSTS } from "../../plan/backend.js";
import type { Plan } from "../../plan/definition.js";
import type { ChainOptions } from "../../plan/options.js";
import { soleChain } from "../../routines/chain-power.js";

const HINT: string =
  "with `modulusBits`, a modulus that comes at run time gets a kernel, which is faster for a large one";

/** Any prime does for a function that leaves the modulus to its caller. */
const SOME_PRIME: bigint = (1n << 127n) - 1n;

export function planWithoutModulus(exponent: bigint, { backend, template, squareCost }: ChainOptions): Plan {
  if (backend === "wasm")
    throw new InputError("the wasm backend needs the modulus, or `modulusBits` for one that comes at run time");
  const isGeneric = backend === "generic";
  const isZero = exponent === 0n;
  const usualCost = isGeneric || template !== undefined ? FOREIGN_SQUARE_COST : SQUARE_COSTS.bigint;
  const problem = { exponent, signed: false, squareCost: squareCost ?? usualCost };
  return {
    ...soleChain(problem),
    write(context) {
      const { module, name } = context;
      const input = isGeneric || isZero ? "x" : `${module.use("mod")}(x, modulus)`;
      const chain = valueView(programFor(problem, context), POWERS, input, isGeneric ? "T" : undefined);
      module.add(isGeneric ? "jobs/pow/generic" : "jobs/pow/without-modulus", {
        name,
        e: numberInComment(exponent, context),
        chain,
        isZero,
      });
      return {
        backend: isGeneric ? "generic" : "bigint",
        cost: chain.cost,
        ...(!isGeneric && backend === undefined && { hint: HINT }),
      };
    },
    trials: (name, random) => (isGeneric ? genericTrials(exponent, name) : anyModulusTrials(exponent, name, random)),
  };
}

function anyModulusTrials(exponent: bigint, name: string, random: Random): Trial[] {
  const powers = trialBases(SOME_PRIME, random).map((x) => ({
    name,
    inputs: [x, SOME_PRIME],
    expected: modPow(x, exponent, SOME_PRIME),
  }));
  return [...powers, { name, inputs: [2n, 0n], ...refused("1 or more") }];
}

/** A field that adds exponents, in place of multiplying, shows the exponent itself. */
function genericTrials(exponent: bigint, name: string): Trial[] {
  const counting = { ONE: 0n, mul: (a: bigint, b: bigint): bigint => a + b, sqr: (a: bigint): bigint => 2n * a };
  const needed = exponent === 0n ? ["mul", "sqr", "ONE"] : ["mul", "sqr"];
  return [
    { name, inputs: [counting, 1n], expected: exponent },
    { name, inputs: [counting, null], ...mistyped() },
    ...needed.map((key) => ({ name, inputs: [{ ...counting, [key]: undefined }, 1n], ...mistyped(key) })),
  ];
}
