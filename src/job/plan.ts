import { InputError } from "../errors.js";
import type { Host } from "../input/host.js";
import { planClearCofactor, planCurveCheck, planMul } from "./curve.js";
import { planDh, planGroupCheck } from "./dh.js";
import { planFieldJob } from "./field.js";
import type { CofactorJob, GroupCheckJob, Job } from "./job.js";
import { planPow } from "./pow.js";
import type { Plan } from "./routine.js";
import { planRsa } from "./rsa.js";

export function planJob(job: Job, host: Host): Plan {
  switch (job.job) {
    case "pow":
      return planPow(job, host);
    case "mul":
      return planMul(job, host);
    case "clear-cofactor":
      return planClearCofactor(job, host);
    case "subgroup-check":
      return planSubgroupCheck(job, host);
    case "invert":
    case "sqrt":
    case "legendre":
    case "root":
      return planFieldJob(job, host);
    case "rsa":
      return planRsa(job, host);
    case "dh":
      return planDh(job, host);
  }
}

function planSubgroupCheck(job: CofactorJob | GroupCheckJob, host: Host): Plan {
  const { curve, group, signed }: Partial<Omit<CofactorJob, "job"> & Omit<GroupCheckJob, "job">> = job;
  if (curve !== undefined && group === undefined) return planCurveCheck({ ...job, curve }, host);
  if (curve !== undefined || group === undefined)
    throw new InputError('a subgroup check needs either "curve" or "group"');
  if (signed !== undefined) throw new InputError('"signed" is for curves: a power cannot subtract');
  return planGroupCheck(group, job, host);
}

export function holdsSecret(job: Job): boolean {
  return "embedSecret" in job && job.embedSecret === true;
}
