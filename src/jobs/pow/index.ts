import { trialBases } from "../../check/numbers.js";
import { InputError } from "../../errors.js";
import { NUMERIC, type Numeric, readNumber, readResidue } from "../../input/expression.js";
import type { Host } from "../../input/host.js";
import { readModulus } from "../../input/modulus.js";
import { modPow } from "../../math/modular.js";
import { chooseBackend, planPower } from "../../plan/backend.js";
import type { JobDefinition, OptionsOf, Plan } from "../../plan/definition.js";
import { CHAIN_OPTIONS, EMBED_SECRET, FP2_OPTIONS, GENERIC_BACKEND, withRole } from "../../plan/options.js";
import {
  anyModulusBackend,
  bitsFor,
  CHAIN_KEYS,
  MODULUS_BITS,
  refuseUnused,
  WINDOW_KEYS,
  WINDOW_OPTIONS,
} from "../../plan/run-time-options.js";
import { powerPlan } from "../../routines/chain-power.js";
import { readFp2 } from "../../routines/fp2/field.js";
import { planAnyModulusFixed, planAnyModulusRunTime } from "./any-modulus.js";
import { fp2PowerPlan } from "./in-fp2.js";
import { windowedPowerPlan } from "./run-time.js";
import { planWithoutModulus } from "./without-modulus.js";

const OPTIONS = {
  exponent: withRole(
    "secret",
    NUMERIC.optional().describe(
      "A number or an expression, in which p is the modulus. Without it, the function takes one, and pays for a full-size one unless you give --variable-time or --bits.",
    ),
  ),
  modulus: NUMERIC.optional().describe(
    "Without it, the function takes the modulus as an argument. See --modulus-bits.",
  ),
  ...MODULUS_BITS,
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
    if (job.modulusBits !== undefined) return planOpen(job.modulusBits, job, host);
    const modulus = job.modulus === undefined ? undefined : readModulus(job.modulus, host);
    const fp2 = readFp2(job, host);
    if (job.exponent === undefined) return planRunTime(modulus, job, host);
    const exponent = readFixedExponent(job.exponent, modulus, job, host);
    if (fp2) return fp2PowerPlan(fp2, exponent);
    if (modulus === undefined || job.backend === "generic") return planWithoutModulus(exponent, job);
    return powerPlan(planPower(exponent, modulus, job), "jobs/pow/fixed", {}, (name, random) =>
      trialBases(modulus, random).map((x) => ({ name, inputs: [x], expected: modPow(x, exponent, modulus) })),
    );
  },
};

function readFixedExponent(
  source: Numeric,
  modulus: bigint | undefined,
  job: OptionsOf<typeof OPTIONS>,
  host: Host,
): bigint {
  refuseUnused(job, WINDOW_KEYS, "the exponent is fixed");
  const exponent = readNumber("exponent", source, { host, modulus, secret: job.embedSecret });
  if (exponent < 0n) throw new InputError('exponent: it is negative; for an inverse, use "invert"');
  return exponent;
}

function planOpen(modulusBits: number, job: OptionsOf<typeof OPTIONS>, host: Host): Plan {
  if (job.modulus !== undefined) throw new InputError("the modulus is fixed, so `modulusBits` would do nothing");
  refuseUnused(job, ["base", "fp2", "nonResidue"], "the modulus comes at run time");
  const arithmetic = { modulusBits, backend: anyModulusBackend(job) };
  if (job.exponent !== undefined)
    return planAnyModulusFixed(readFixedExponent(job.exponent, undefined, job, host), arithmetic, job);
  refuseUnused(job, [...CHAIN_KEYS, "embedSecret"], "no exponent is compiled in");
  return planAnyModulusRunTime(arithmetic, job);
}

function planRunTime(modulus: bigint | undefined, job: OptionsOf<typeof OPTIONS>, host: Host): Plan {
  if (modulus === undefined)
    throw new InputError(
      "the exponent is missing; a function that takes one needs `modulus`, or `modulusBits` for a modulus that comes at run time",
    );
  if (job.backend === "generic" || job.fp2)
    throw new InputError(`${job.fp2 ? "`fp2`" : "the generic backend"} needs a fixed exponent`);
  refuseUnused(job, CHAIN_KEYS, "there is no exponent to find a chain for");
  if (job.base === undefined) refuseUnused(job, ["embedSecret"], "neither an exponent nor a base is compiled in");
  const base =
    job.base === undefined ? undefined : readResidue("base", job.base, { host, modulus, secret: job.embedSecret });
  return windowedPowerPlan({
    modulus,
    backend: chooseBackend(modulus, job),
    bits: bitsFor(job, modulus),
    variableTime: job.variableTime,
    base,
  });
}
