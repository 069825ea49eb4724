// Reads and checks one module's jobs, so that nothing is searched until all the input is known to be good.
import type { Chain } from "../chain/chain.js";
import { Identifiers } from "../emit/identifiers.js";
import { readTemplate } from "../emit/templates.js";
import { BUILT_IN_TEMPLATES, requireNamesFit } from "../emit/user-template.js";
import { InputError, withinAsync } from "../errors.js";
import type { Host } from "../input/host.js";
import { decodeText } from "../input/text.js";
import type { Plan } from "../jobs/definition.js";
import { allowsSecret, definitionOf, type Job } from "../jobs/index.js";
import type { ChainOptions } from "../jobs/options.js";
import type { Request } from "../search/together.js";
import { givenChain } from "./given-chain.js";

export const FORMATS = ["ts", "esm", "cjs"] as const;
export type Format = (typeof FORMATS)[number];

export interface ModuleSettings {
  /** It is not asked where a template decides the language. */
  format(): Format;
  /** The command for the header. */
  readonly command: string;
  readonly host: Host;
  /** Names the module, or one of its functions, in errors. */
  placeOf?(...name: string[]): string;
}

export interface PreparedJob {
  readonly name: string;
  readonly job: Job;
  readonly plan: Plan;
  readonly secret: boolean;
  /** The user's own chain for the plan's main problem. */
  readonly given: Chain | undefined;
}

export interface PreparedModule {
  readonly jobs: readonly PreparedJob[];
  readonly language: Format | { readonly name: string; readonly source: string };
  readonly command: string;
  readonly secret: boolean;
  /** Every chain that must be found. */
  readonly requests: readonly Request[];
}

export async function prepareModule(
  functions: Readonly<Record<string, Job>>,
  { format, command, host, placeOf }: ModuleSettings,
): Promise<PreparedModule> {
  const at = async <T>(name: string[], action: () => T | Promise<T>): Promise<T> =>
    placeOf ? withinAsync(placeOf(...name), action) : action();
  const template = await at([], () => sharedTemplate(Object.values(functions)));
  const [names, jobs] = [new Identifiers(), [] as PreparedJob[]];
  for (const [name, job] of Object.entries(functions))
    jobs.push(await at([name], () => prepareJob(name, job, names, host)));
  const language = await at<PreparedModule["language"]>([], async () =>
    template === undefined
      ? format()
      : { name: template, source: await readSource(template, Object.keys(functions), host) },
  );
  const requests = jobs.flatMap(({ job, plan, secret, given }) =>
    plan.problems
      .filter((problem) => problem.exponent !== 0n && !(given && problem === plan.main))
      .map((problem) => ({ problem, options: job as ChainOptions, secret })),
  );
  return { jobs, language, command, secret: jobs.some(({ secret }) => secret), requests };
}

function sharedTemplate(jobs: readonly ChainOptions[]): string | undefined {
  const templates = [...new Set(jobs.map(({ template }) => template))];
  if (templates.length === 0) throw new InputError("a module needs at least one function");
  if (templates.length > 1) throw new InputError("the functions of one file must all name the same template");
  return templates[0];
}

async function readSource(template: string, names: readonly string[], host: Host): Promise<string> {
  if (!BUILT_IN_TEMPLATES.has(template))
    return withinAsync("template (c, rust or a file)", () => decodeText(host.readFile(template)));
  requireNamesFit(names, template);
  return readTemplate(`languages/${template}`);
}

async function prepareJob(name: string, job: Job, names: Identifiers, host: Host): Promise<PreparedJob> {
  const { template, backend, chain }: ChainOptions = job;
  if (template !== undefined && backend !== undefined)
    throw new InputError('a template supplies its own arithmetic, so "backend" would do nothing');
  const plan = await definitionOf(job).plan(job, host);
  if (template !== undefined && !plan.bare)
    throw new InputError(
      'this job is more than one chain, which is all that a template gets; use "pow" or "mul" with its exponent',
    );
  if (template !== undefined && plan.main?.exponent === 0n)
    throw new InputError("a template needs a chain, and the exponent 0 has none");
  for (const suffix of plan.exports) names.claim(name + suffix);
  const secret = allowsSecret(job) && !plan.isPublic;
  const given = chain === undefined ? undefined : givenChain(chain, plan.main, { ...job, secret, host });
  return { name, job, plan, secret, given };
}
