// Reads and checks one module's jobs, so that nothing is searched until all the input is known to be good.
import { Identifiers } from "../emit/identifiers.js";
import { exportedNames } from "../emit/routine.js";
import { readTemplate } from "../emit/templates.js";
import { BUILT_IN_TEMPLATES, requireNamesFit, requireTemplateFit } from "../emit/user-template.js";
import { InputError, within } from "../errors.js";
import { decodeText } from "../input/text.js";
import { FOREIGN_SQUARE_COST } from "../job/backend.js";
import type { Job } from "../job/job.js";
import { holdsSecret, planJob } from "../job/plan.js";
import type { ChainFinder } from "../program/multiple.js";
import { type BuildSettings, type Draft, draftFromTemplate, draftModule, type PreparedJob } from "./build.js";
import { givenChain } from "./given-chain.js";

export interface PreparedModule {
  readonly secret: boolean;
  /** Finds the chains and writes the text. */
  draft(): Promise<Draft>;
}

export function prepareModule(jobs: Readonly<Record<string, Job>>, settings: BuildSettings): PreparedModule {
  const at = <T>(name: string[], action: () => T): T =>
    settings.placeOf ? within(settings.placeOf(...name), action) : action();
  const template = at([], () => sharedTemplate(Object.values(jobs)));
  const names = new Identifiers();
  const prepared = Object.entries(jobs).map(([name, job]) => at([name], () => prepareJob(name, job, names, settings)));
  const secret = prepared.some((job) => job.secret);
  if (template === undefined) {
    const { format } = settings;
    const chosen = typeof format === "string" ? format : at([], format);
    return { secret, draft: () => draftModule(prepared, chosen, settings.command) };
  }
  if (BUILT_IN_TEMPLATES.has(template)) at([], () => requireNamesFit(Object.keys(jobs), template));
  const source = BUILT_IN_TEMPLATES.has(template)
    ? readTemplate(`languages/${template}`)
    : at([], () => within("template (c, rust or a file)", () => decodeText(settings.host.readFile(template))));
  return { secret, draft: () => draftFromTemplate(prepared, { name: template, source }, settings.command) };
}

function sharedTemplate(jobs: readonly Job[]): string | undefined {
  const templates = [...new Set(jobs.map(({ template }) => template))];
  if (templates.length === 0) throw new InputError("a module needs at least one function");
  if (templates.length > 1) throw new InputError("the functions of one file must all name the same template");
  return templates[0];
}

function prepareJob(
  name: string,
  job: Job,
  names: Identifiers,
  { host, findChain: search }: BuildSettings,
): PreparedJob {
  const plan = planJob(job.template === undefined ? job : withPlainBackend(job), host);
  if (job.template !== undefined) requireTemplateFit(plan.routine);
  for (const exported of exportedNames(plan.routine, name)) names.claim(exported);
  // The flag allows a secret; a public key has none all the same.
  const secret = holdsSecret(job) && plan.routine.kind !== "rsa-public";
  const given = job.chain === undefined ? undefined : givenChain(job.chain, plan.main, { ...job, secret, host });
  const findChain: ChainFinder = async (problem) => (given && problem === plan.main ? given : search(problem, job));
  return { name, job, routine: plan.routine, secret, findChain };
}

/** A template supplies its own arithmetic, so its chain must lean on no kernel and no endomorphism. */
function withPlainBackend(job: Job): Job {
  if (job.backend !== undefined)
    throw new InputError('a template supplies its own arithmetic, so "backend" would do nothing');
  return "curve" in job
    ? { ...job, backend: "generic" }
    : { ...job, backend: "bigint", squareCost: job.squareCost ?? FOREIGN_SQUARE_COST };
}
