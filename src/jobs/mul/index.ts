import { InputError, within } from "../../errors.js";
import { readCurve, requireOrder } from "../../input/curve-source.js";
import { NUMERIC, readNumber } from "../../input/expression.js";
import type { Host } from "../../input/host.js";
import type { Curve } from "../../math/curve.js";
import { chooseFormulaBackend } from "../../plan/backend.js";
import type { JobDefinition, OptionsOf, Plan } from "../../plan/definition.js";
import { ASSUME_SUBGROUP, CURVE_OPTIONS, EMBED_SECRET, withRole } from "../../plan/options.js";
import { bitsFor, CHAIN_KEYS, refuseUnused, WINDOW_KEYS, WINDOW_OPTIONS } from "../../plan/run-time-options.js";
import { BASE, readBase, warnOfByteOrder } from "../../routines/base-point.js";
import { multiplePlan } from "../../routines/chain-multiple/functions.js";
import { CurvePlanner } from "../../routines/chain-multiple/method.js";
import { runTimeMultiplePlan } from "./run-time.js";

const OPTIONS = {
  scalar: withRole(
    "secret",
    NUMERIC.optional().describe("Any integer, or an expression. Without it, the function takes one."),
  ),
  ...CURVE_OPTIONS,
  base: withRole(
    "secret",
    BASE.describe('With no scalar: a point to compile in, as "x, y", as its bytes in hex, or G for the generator.'),
  ),
  ...WINDOW_OPTIONS,
  ...ASSUME_SUBGROUP,
  ...EMBED_SECRET,
} as const;

export const mul: JobDefinition<"mul", typeof OPTIONS> = {
  name: "mul",
  description: "Generate multiples of a curve point: of any point, or of a fixed base",
  example: "mul 0xd201000000010000 --curve bls12-381-g1 -o times-seed.ts",
  positional: "scalar",
  options: OPTIONS,
  plan(job, host) {
    const curve = readCurve(job.curve, host);
    if (job.scalar === undefined) return planRunTime(curve, job, host);
    refuseUnused(job, WINDOW_KEYS, "the scalar is fixed");
    const { scalar: source, embedSecret } = job;
    if (curve.form === "montgomery")
      within("scalar", () => warnOfByteOrder(source, curve, (text) => host.warn(`scalar: ${text}`), embedSecret));
    const scalar = readNumber("scalar", job.scalar, { host, modulus: curve.p, secret: job.embedSecret });
    return multiplePlan(new CurvePlanner(curve, job, host).shortest(scalar), "Returns [k]P");
  },
};

function planRunTime(curve: Curve, job: OptionsOf<typeof OPTIONS>, host: Host): Plan {
  const { variableTime, assumeSubgroup } = job;
  if (job.backend === "generic") throw new InputError("the generic backend needs a fixed scalar");
  refuseUnused(job, CHAIN_KEYS, "there is no scalar to find a chain for");
  if (job.base === undefined) refuseUnused(job, ["embedSecret"], "neither a scalar nor a base is compiled in");
  if (assumeSubgroup) requireOrder(curve);
  if (assumeSubgroup && job.base !== undefined)
    host.warn("a table needs no endomorphism, so `assumeSubgroup` does nothing");
  if (variableTime && job.base === undefined && curve.form === "montgomery")
    host.warn("a ladder has no faster form, so `variableTime` does nothing");
  const base = job.base === undefined ? undefined : readBase(job.base, curve, host, job.embedSecret);
  const backend = chooseFormulaBackend(curve.p, job);
  const bits = bitsFor(job, curve.order?.n ?? curve.p);
  return runTimeMultiplePlan({ curve, backend, bits, variableTime, assumeSubgroup: assumeSubgroup && !base }, base);
}
