import type { Host } from "../input/host.js";
import { planClearCofactor, planCurveCheck, planMul } from "./curve.js";
import type { Job } from "./job.js";
import { planPow } from "./pow.js";
import type { Plan } from "./routine.js";

export function planJob(job: Job, host: Host): Plan {
  switch (job.job) {
    case "pow":
      return planPow(job, host);
    case "mul":
      return planMul(job, host);
    case "clear-cofactor":
      return planClearCofactor(job, host);
    case "subgroup-check":
      return planCurveCheck(job, host);
  }
}

export function holdsSecret(job: Job): boolean {
  return "embedSecret" in job && job.embedSecret === true;
}
