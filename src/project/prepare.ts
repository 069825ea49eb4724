// Reads and checks one module's jobs, so that nothing is searched until all the input is known to be good.
import type { Chain } from "../chain/chain.js";
import { Identifiers } from "../emit/identifiers.js";
import type { Delivery } from "../emit/module.js";
import { readTemplate } from "../emit/templates.js";
import { BUILT_IN_TEMPLATES, requireNamesFit } from "../emit/user-template.js";
import { InputError, within, withinAsync } from "../errors.js";
import { type Host, readIfThere } from "../input/host.js";
import { suggest } from "../input/spelling.js";
import { decodeText } from "../input/text.js";
import { allowsSecret, definitionOf, type Job } from "../jobs/index.js";
import type { JobDefinition, Plan } from "../plan/definition.js";
import { type ChainOptions, isSwitchedOn } from "../plan/options.js";
import type { Request } from "../search/together.js";
import { givenChain } from "./given-chain.js";

export const FORMATS = ["ts", "esm", "cjs"] as const;
export type Format = (typeof FORMATS)[number];

export interface ModuleSettings {
  /** It is not asked where a template decides the language. */
  format(): Format;
  /** The command for the header. */
  readonly command: string;
  /** What the paths of imported kernels start with. */
  readonly stem: string;
  readonly host: Host;
  /** For a job that no config can ask for. */
  readonly definition?: JobDefinition;
  /** Names the module, or one of its functions, in errors. */
  placeOf?(...name: string[]): string;
}

export interface PreparedJob {
  readonly name: string;
  readonly job: Job;
  readonly plan: Plan;
  readonly secret: boolean;
  readonly delivery: Delivery;
  /** The user's own chain for the plan's main problem. */
  readonly given: Chain | undefined;
}

export interface PreparedModule {
  readonly jobs: readonly PreparedJob[];
  readonly language: Format | { readonly name: string; readonly source: string };
  readonly command: string;
  readonly stem: string;
  readonly secret: boolean;
  /** TypeScript that goes before the jobs' own, and is checked with it. */
  readonly opening?: string;
  /** Every chain that must be found. */
  readonly requests: readonly Request[];
  warn(message: string): void;
}

export async function prepareModule(
  functions: Readonly<Record<string, Job>>,
  { format, command, stem, host, placeOf, definition }: ModuleSettings,
): Promise<PreparedModule> {
  const at = async <T>(name: string[], action: () => T | Promise<T>): Promise<T> =>
    placeOf ? withinAsync(placeOf(...name), action) : action();
  const template = await at([], () => sharedTemplate(Object.values(functions)));
  const names = new Identifiers();
  const jobs: PreparedJob[] = [];
  for (const [name, job] of Object.entries(functions)) {
    const warn = (message: string): void => host.warn(placeOf ? `${placeOf(name)}: ${message}` : message);
    jobs.push(await at([name], () => prepareJob(name, job, definition ?? definitionOf(job), names, { ...host, warn })));
  }
  for (const [index, { name, plan }] of jobs.entries()) {
    if (!plan.extended) continue;
    const wanted = name + plan.extended.suffix;
    if (!names.has(wanted)) jobs[index] = { ...jobs[index], plan: plan.extended.plan };
    else host.warn(`${name} gets no function ${wanted}, as the file has another of that name`);
  }
  const language = await at([], () => {
    if (template !== undefined) return readLanguage(template, Object.keys(functions), host);
    const chosen = format();
    if (jobs.every(({ delivery }) => delivery.wasm === "inline")) return chosen;
    if (chosen === "cjs")
      throw new InputError("CommonJS cannot import a .wasm file; write an ES module, or leave `wasm` inline");
    return chosen;
  });
  const requests = jobs.flatMap(({ job, plan, secret, given }) =>
    plan.problems
      .filter((problem) => problem.exponent !== 0n && !(given && problem === plan.main))
      .map((problem) => ({ problem, options: { ...job, registers: problem.registers ?? job.registers }, secret })),
  );
  return { jobs, language, command, stem, secret: jobs.some(({ secret }) => secret), requests, warn: host.warn };
}

function sharedTemplate(jobs: readonly ChainOptions[]): string | undefined {
  const templates = [...new Set(jobs.map(({ template }) => template))];
  if (templates.length === 0) throw new InputError("a module needs at least one function");
  if (templates.length > 1) throw new InputError("the functions of one file must all name the same template");
  const ignoredBy = { prefix: ["rust"], package: ["rust", "c"], runHooks: [] };
  for (const key of ["prefix", "package", "runHooks"] as const) {
    if (jobs.some((job) => job[key] !== jobs[0][key]))
      throw new InputError(`the functions of one file must all have the same \`${key}\``);
    if (jobs[0][key] !== undefined && [undefined, ...ignoredBy[key]].includes(templates[0]))
      throw new InputError(`\`${key}\` would do nothing ${templates[0] ? "for this" : "without a"} template`);
  }
  return templates[0];
}

/** A built-in template goes by its name in any letter case, unless a file has that very name. */
function builtInTemplate(template: string | undefined, host: Host): string | undefined {
  const name = template?.toLowerCase() ?? "";
  return BUILT_IN_TEMPLATES.has(name) && (name === template || !readIfThere(template as string, host))
    ? name
    : undefined;
}

function readLanguage(template: string, names: readonly string[], host: Host): PreparedModule["language"] {
  const builtIn = builtInTemplate(template, host);
  if (builtIn) {
    requireNamesFit(names, builtIn);
    return { name: builtIn, source: readTemplate(`languages/${builtIn}`) };
  }
  const known = [...BUILT_IN_TEMPLATES.keys()];
  const place = `template (${suggest(template, known) ?? `${known.join(", ")} or a file`})`;
  return { name: template, source: within(place, () => decodeText(host.readFile(template))) };
}

/** An option about kernels asks for one, so it overrides the rule of the backend auto. */
function deliveryOf(options: ChainOptions): Delivery & { backend?: "wasm" } {
  const { wasm = "inline", wat = false, wide = false, backend = "auto", template } = options;
  const delivery = { wasm, wat, wide, fallback: isSwitchedOn("fallback", options.fallback, options.noFallback) };
  const asks = { noFallback: !delivery.fallback, wasm: wasm !== "inline", wat, wide };
  const [key] = Object.entries(asks).find(([, isSet]) => isSet) ?? [];
  if (key === undefined) return delivery;
  if (template !== undefined || (backend !== "auto" && backend !== "wasm"))
    throw new InputError(`only the wasm backend has kernels, so \`${key}\` would do nothing`);
  return { ...delivery, backend: "wasm" };
}

async function prepareJob(
  name: string,
  job: Job,
  definition: JobDefinition,
  names: Identifiers,
  host: Host,
): Promise<PreparedJob> {
  const { template, backend, chain }: ChainOptions = job;
  if (template !== undefined && backend !== undefined)
    throw new InputError('a template supplies its own arithmetic, so "backend" would do nothing');
  const delivery = deliveryOf(job);
  const plan = await definition.plan({ ...job, backend: delivery.backend ?? backend }, host);
  if (template !== undefined && !plan.bare)
    throw new InputError(
      `this job is not just one chain, which is all that a template gets; ${plan.instead ?? 'use "pow" or "mul" with its exponent'}`,
    );
  if (template !== undefined && plan.main?.exponent === 0n)
    throw new InputError("a template needs a chain, and the exponent 0 has none");
  for (const suffix of plan.exports) names.claim(name + suffix);
  const secret = allowsSecret(job) && !plan.isPublic;
  const given = chain === undefined ? undefined : givenChain(chain, plan.main, { ...job, secret, host });
  return { name, job, plan, secret, delivery, given };
}
