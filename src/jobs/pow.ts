import { programFor, type ValueView, valueView } from "../emit/power.js";
import { POWERS } from "../emit/statements.js";
import type { Template } from "../emit/templates.js";
import { InputError } from "../errors.js";
import { NUMERIC, readNumber } from "../input/expression.js";
import type { Host } from "../input/host.js";
import { modPow } from "../math/modular.js";
import { chooseBackend, FOREIGN_SQUARE_COST, planPower, SQUARE_COSTS } from "./backend.js";
import type { JobDefinition, OptionsOf, Plan } from "./definition.js";
import { fp2PowerPlan, readFp2 } from "./fp2.js";
import { CHAIN_OPTIONS, type ChainOptions, EMBED_SECRET, FP2_OPTIONS, GENERIC_BACKEND, withRole } from "./options.js";
import { type PowerFunctionView, powerPlan, readModulus, shown, soleChain, trialBases } from "./power.js";
import { bitsFor, CHAIN_KEYS, refuseUnused, WINDOW_KEYS, WINDOW_OPTIONS } from "./windows/options.js";
import { windowedPowerPlan } from "./windows/power.js";

interface OpenView {
  readonly name: string;
  readonly e: string;
  readonly chain: ValueView;
  readonly isZero: boolean;
}

const POW: Template<PowerFunctionView> = { path: "jobs/pow" };
const ANY_MODULUS: Template<OpenView> = { path: "jobs/pow-any-modulus" };
const GENERIC: Template<OpenView> = { path: "jobs/pow-generic" };

/** Any prime does for a function that leaves the modulus to its caller. */
const SOME_PRIME: bigint = (1n << 127n) - 1n;

const OPTIONS = {
  exponent: withRole(
    "secret",
    NUMERIC.optional().describe(
      "A number or an expression, in which p is the modulus. Without it, the function takes one.",
    ),
  ),
  modulus: NUMERIC.optional().describe("Without it, the function takes the modulus as an argument."),
  base: withRole("secret", NUMERIC.optional().describe("With no exponent: a base to compile in.")),
  ...WINDOW_OPTIONS,
  ...FP2_OPTIONS,
  ...EMBED_SECRET,
  ...CHAIN_OPTIONS,
  ...GENERIC_BACKEND,
} as const;

export const pow: JobDefinition<"pow", typeof OPTIONS> = {
  name: "pow",
  description: "Generate powers modulo a number: of any x, or of a fixed base",
  example: "pow '2^255 - 21' --modulus '2^255 - 19' --name invert -o invert.ts",
  positional: "exponent",
  options: OPTIONS,
  plan(job, host) {
    const modulus = job.modulus === undefined ? undefined : readModulus(job.modulus, host);
    const fp2 = readFp2(job, host);
    if (job.exponent === undefined) return planRunTime(modulus, job, host);
    refuseUnused(job, WINDOW_KEYS, "the exponent is fixed");
    const exponent = readNumber("exponent", job.exponent, { host, modulus, secret: job.embedSecret });
    if (exponent < 0n) throw new InputError('exponent: it is negative; for an inverse, use "invert"');
    if (fp2) return fp2PowerPlan(fp2, exponent);
    if (modulus === undefined || job.backend === "generic") return planWithoutModulus(exponent, job);
    return powerPlan(planPower(exponent, modulus, job), POW, {}, (name, random) =>
      trialBases(modulus, random).map((x) => ({ name, inputs: [x], expected: modPow(x, exponent, modulus) })),
    );
  },
};

function planRunTime(modulus: bigint | undefined, job: OptionsOf<typeof OPTIONS>, host: Host): Plan {
  if (modulus === undefined) throw new InputError("the exponent is missing; a function that takes one needs `modulus`");
  if (job.backend === "generic" || job.fp2)
    throw new InputError(`${job.fp2 ? "`fp2`" : "the generic backend"} needs a fixed exponent`);
  refuseUnused(job, CHAIN_KEYS, "there is no exponent to find a chain for");
  if (job.base === undefined) refuseUnused(job, ["embedSecret"], "neither an exponent nor a base is compiled in");
  const base =
    job.base === undefined ? undefined : readNumber("base", job.base, { host, modulus, secret: job.embedSecret });
  return windowedPowerPlan({
    modulus,
    backend: chooseBackend(modulus, job),
    bits: bitsFor(job, modulus),
    variableTime: job.variableTime,
    base,
  });
}

function planWithoutModulus(exponent: bigint, { backend, template, squareCost }: ChainOptions): Plan {
  if (backend === "wasm") throw new InputError("the wasm backend is built for one modulus; give the modulus");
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
      module.add(isGeneric ? GENERIC : ANY_MODULUS, { name, e: shown(exponent, context), chain, isZero });
      return { backend: isGeneric ? "generic" : "bigint", cost: chain.cost };
    },
    trials(name, random) {
      // Counting exponents, in place of multiplying, shows the exponent itself.
      const counting = { ONE: 0n, mul: (a: bigint, b: bigint): bigint => a + b, sqr: (a: bigint): bigint => 2n * a };
      if (isGeneric) return [{ name, inputs: [counting, 1n], expected: exponent }];
      return trialBases(SOME_PRIME, random).map((x) => ({
        name,
        inputs: [x, SOME_PRIME],
        expected: modPow(x, exponent, SOME_PRIME),
      }));
    },
  };
}
