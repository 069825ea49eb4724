import { InputError } from "../errors.js";
import { type Numeric, readNumber } from "../input/expression.js";
import type { Host } from "../input/host.js";
import { FOREIGN_SQUARE_COST, planPower, SQUARE_COSTS } from "./backend.js";
import type { PowJob } from "./job.js";
import type { Plan } from "./routine.js";

export function readModulus(input: Numeric, host: Host): bigint {
  const modulus = readNumber("modulus", input, { host });
  if (modulus < 1n) throw new InputError("modulus: it must be 1 or more");
  return modulus;
}

export function planPow(job: PowJob, host: Host): Plan {
  const modulus = job.modulus === undefined ? undefined : readModulus(job.modulus, host);
  const exponent = readNumber("exponent", job.exponent, { host, modulus, secret: job.embedSecret });
  if (exponent < 0n) throw new InputError('exponent: it is negative; for an inverse, use "invert"');

  if (modulus !== undefined && job.backend !== "generic") {
    const power = planPower(exponent, modulus, job);
    return { routine: { kind: "pow", power }, main: power };
  }
  if (job.backend === "wasm") throw new InputError("the wasm backend is built for one modulus; give the modulus");
  const problem = {
    exponent,
    signed: false,
    squareCost: job.squareCost ?? (job.backend === "generic" ? FOREIGN_SQUARE_COST : SQUARE_COSTS.bigint),
  };
  return { routine: { kind: job.backend === "generic" ? "pow-generic" : "pow-any-modulus", problem }, main: problem };
}
