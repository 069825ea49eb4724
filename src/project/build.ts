// Takes a prepared module and its chains to text that has not been checked yet.

import type { Chain } from "../chain/chain.js";
import { proveKernels } from "../check/proofs.js";
import { runTrials, type Subject } from "../check/run.js";
import { withWrongTypes } from "../check/trial.js";
import type { Compiler } from "../compiler/compiler.js";
import { headerComment, headerLines, inComment } from "../emit/header.js";
import { type Asset, type Context, ModuleWriter, type Summary } from "../emit/module.js";
import { describeCost, POINTS, POWERS } from "../emit/statements.js";
import { type BareChain, functionData, guardFor, renderUserTemplate } from "../emit/user-template.js";
import { CheckError, within } from "../errors.js";
import { Random } from "../math/random.js";
import type { ChainOptions } from "../plan/options.js";
import type { Problem, RunOptions } from "../search/method.js";
import type { OutputCache } from "./cache.js";
import { RUN_OPTION_SCHEMAS } from "./chains.js";
import type { WarningOption } from "./host.js";
import type { Format, PreparedJob, PreparedModule } from "./prepare.js";

/** How a build runs. None of this changes its result. */
export interface BuildOptions extends RunOptions, WarningOption {
  /** Called before each module is checked, with the share of them that is done. */
  readonly onCheck?: (fraction: number) => void;
}

export const BUILD_OPTION_SCHEMAS = { ...RUN_OPTION_SCHEMAS, onCheck: RUN_OPTION_SCHEMAS.onProgress } as const;

export interface FunctionSummary {
  readonly name: string;
  readonly backend: string;
  /** The operation counts, in words. Left out for a secret, which they say something about. */
  readonly cost?: string;
  /** Which of a file's keys it is for, where the file names it or holds several. */
  readonly key?: string;
  /** What else the user might like to know. It names an option by its key, in backticks. */
  readonly hint?: string;
}

export interface GeneratedModule {
  readonly code: string;
  /** For JavaScript output. */
  readonly declarations?: string;
  /** The .wasm files that the code imports, and any .wat files. They go beside it. */
  readonly assets?: readonly Asset[];
  /** Whether the code reveals a secret. */
  readonly secret: boolean;
  readonly functions: readonly FunctionSummary[];
}

export interface Draft extends GeneratedModule {
  /** Type-checks the module, proves its kernels, and runs it against independent computations. */
  check(): Promise<void>;
  /** Spares a later run what this one has done. */
  remember(): void;
}

export type Chains = ReadonlyMap<Problem, Chain>;

export async function draftModule(
  module: PreparedModule,
  chains: Chains,
  compiler: Compiler,
  cache?: OutputCache,
): Promise<Draft> {
  const { language } = module;
  if (typeof language !== "string") return draftOther(module, chains, language);
  return draftScript(module, await writeSource(module, chains), language, compiler, module.secret ? undefined : cache);
}

/** A module's TypeScript, without its header. */
export interface Source extends Pick<Subject, "helpers" | "wideKernels"> {
  readonly text: string;
  readonly assets: readonly Asset[];
  readonly functions: readonly FunctionSummary[];
}

export async function writeSource(prepared: PreparedModule, chains: Chains): Promise<Source> {
  const { jobs, stem, command } = prepared;
  const module = new ModuleWriter(stem, headerLines(command, prepared.secret));
  const names = jobs.map(({ name, plan }) => module.exports.claim(name, plan.exports, plan.locals));
  const functions = jobs.map((job, index) => {
    const { plan, secret, delivery } = job;
    const key = plan.key && inComment(plan.key);
    const context = { module, name: names[index], secret, delivery, key, chainFor: chainsOf(job, chains) };
    return summarise(job, plan.write(context));
  });
  module.addSecretsQuestion();
  const text = (prepared.opening ?? "") + (await module.finish());
  const { assets, helperNames: helpers, wideKernels, remarks } = module;
  for (const remark of remarks) prepared.warn(remark);
  return { text, assets, helpers, wideKernels, functions };
}

export function trialsOf({ jobs, secret }: PreparedModule): Pick<Subject, "trials" | "fallbackTrials" | "secret"> {
  const trials = jobs.map(({ plan, name }) => withWrongTypes(plan.trials(name, new Random(0))));
  const fallbackTrials = trials.filter((_, index) => jobs[index].delivery.fallback);
  return { trials: trials.flat(), fallbackTrials: fallbackTrials.flat(), secret };
}

async function draftScript(
  prepared: PreparedModule,
  { text, assets, helpers, wideKernels, functions }: Source,
  format: Format,
  compiler: Compiler,
  cache: OutputCache | undefined,
): Promise<Draft> {
  const { command, secret } = prepared;
  const inputs = [text, ...assets.map(({ bytes }) => bytes)];
  const known = cache?.read(inputs);
  const code = known?.code ?? (format === "ts" ? text : await compiler.derive(format, text));
  const declarations =
    known?.declarations ?? (format === "ts" ? undefined : await compiler.derive("declarations", text));
  const header = headerComment(headerLines(command, secret));
  let isChecked = known?.isChecked ?? false;
  return {
    code: header + code,
    ...(declarations !== undefined && { declarations: header + declarations }),
    ...(assets.length > 0 && { assets }),
    secret,
    functions,
    async check() {
      if (isChecked) return;
      // The compiler answers in order, on its own thread, while this one proves the kernels and runs the trials.
      const derived = format === "cjs" ? code : compiler.derive("runnable", code);
      const typed = compiler.typeCheck(text, secret);
      const run = async (): Promise<void> => {
        proveKernels(code, assets);
        runTrials({ ...trialsOf(prepared), commonJs: await derived, assets, helpers, wideKernels });
      };
      const outcomes = await Promise.allSettled([typed, derived, run()]);
      for (const outcome of outcomes) if (outcome.status === "rejected") throw outcome.reason;
      isChecked = true;
    },
    remember() {
      if (known?.isChecked !== isChecked) cache?.write(inputs, { code, declarations, isChecked });
    },
  };
}

/** Another language cannot be run here, so such a draft's only check is the replay of its register programs. */
function draftOther(
  { jobs, command, secret, warn }: PreparedModule,
  chains: Chains,
  template: { name: string; source: string },
): Draft {
  const bare = jobs.map((job) => job.plan.bare?.({ chainFor: chainsOf(job, chains) }) as BareChain);
  const mainChain = (job: PreparedJob): Chain | undefined => job.plan.main && chainsOf(job, chains)(job.plan.main);
  const { prefix = "", package: goPackage = "field", runHooks = false }: ChainOptions = jobs[0].job;
  const data = {
    header: headerLines(command, secret),
    secret,
    prefix,
    package: goPackage,
    // Absent unless asked for, as the guard is a hash of this data and must stay as it was released.
    ...(runHooks && { runHooks }),
    functions: jobs.map((job, i) => ({ name: job.name, job: job.job.job, ...functionData(bare[i], mainChain(job)) })),
  };
  const functions = bare.map(({ program, isCurve }, i) =>
    summarise(jobs[i], { backend: "template", cost: describeCost(program, isCurve ? POINTS : POWERS) }),
  );
  const code = within(template.name, () =>
    renderUserTemplate(template.source, { runHooks, ...data, guard: guardFor(data) }, (text) =>
      warn(`${template.name}: ${text}`),
    ),
  );
  return { code, secret, functions, async check() {}, remember() {} };
}

function chainsOf({ plan, given }: PreparedJob, chains: Chains): Context["chainFor"] {
  return (problem) => {
    const chain = given && problem === plan.main ? given : chains.get(problem);
    if (!chain) throw new CheckError("a job asked for a chain that its plan does not list");
    return chain;
  };
}

function summarise({ name, secret, plan: { key } }: PreparedJob, { backend, cost, hint }: Summary): FunctionSummary {
  return { name, backend, ...(!secret && { cost }), ...(key && { key }), ...(hint && { hint }) };
}
