// Takes a prepared module and its chains to text that has not been checked yet.

import type { Chain } from "../chain/chain.js";
import { runTrials } from "../check/run.js";
import { headerComment, headerLines, inComment } from "../emit/header.js";
import { type Asset, type Context, ModuleWriter, type Summary } from "../emit/module.js";
import { describeCost, POINTS, POWERS } from "../emit/statements.js";
import type { Compiler } from "../emit/typescript.js";
import { type BareChain, functionData, guardFor, renderUserTemplate } from "../emit/user-template.js";
import { CheckError, within } from "../errors.js";
import type { ChainOptions } from "../jobs/options.js";
import { Random } from "../math/random.js";
import type { Problem, RunOptions } from "../search/method.js";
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
}

export interface GeneratedModule {
  readonly code: string;
  /** For JavaScript output. */
  readonly declarations?: string;
  /** The .wasm files that the code imports, which go beside it. */
  readonly assets?: readonly Asset[];
  /** Whether the code reveals a secret. */
  readonly secret: boolean;
  readonly functions: readonly FunctionSummary[];
}

export interface Draft extends GeneratedModule {
  /** Type-checks the module and runs it against independent computations. */
  check(): Promise<void>;
}

export type Chains = ReadonlyMap<Problem, Chain>;

export async function draftModule(module: PreparedModule, chains: Chains, compiler: Compiler): Promise<Draft> {
  const { language } = module;
  return typeof language === "string"
    ? draftScript(module, chains, language, compiler)
    : draftOther(module, chains, language);
}

async function draftScript(
  prepared: PreparedModule,
  chains: Chains,
  format: Format,
  compiler: Compiler,
): Promise<Draft> {
  const { jobs, command, secret } = prepared;
  const module = new ModuleWriter(prepared.stem);
  for (const { name, plan } of jobs) for (const suffix of plan.exports) module.identifiers.claim(name + suffix);
  const functions = jobs.map((job) => {
    const { name, plan, delivery } = job;
    const key = plan.key && inComment(plan.key);
    return summarise(
      job,
      plan.write({ module, name, secret: job.secret, delivery, key, chainFor: chainsOf(job, chains) }),
    );
  });
  const source = await module.finish();
  const { assets } = module;
  const header = headerComment(headerLines(command, secret));
  const check = async (): Promise<void> => {
    const [commonJs] = await Promise.all([compiler.toJavaScript(source, "cjs"), compiler.typeCheck(source, secret)]);
    const trials = jobs.map(({ plan, name }) => plan.trials(name, new Random(0)));
    const fallbackTrials = trials.filter((_, index) => jobs[index].delivery.fallback).flat();
    runTrials({ commonJs, assets, trials: trials.flat(), fallbackTrials });
  };
  const common = { ...(assets.length > 0 && { assets }), secret, functions, check };
  if (format === "ts") return { code: header + source, ...common };
  const [code, declarations] = await Promise.all([
    compiler.toJavaScript(source, format),
    compiler.toDeclarations(source),
  ]);
  return { code: header + code, declarations: header + declarations, ...common };
}

/** Another language cannot be run here, so such a draft's only check is the replay of its register programs. */
function draftOther(
  { jobs, command, secret }: PreparedModule,
  chains: Chains,
  template: { name: string; source: string },
): Draft {
  const bare = jobs.map((job) => job.plan.bare?.({ chainFor: chainsOf(job, chains) }) as BareChain);
  const mainChain = (job: PreparedJob): Chain | undefined => job.plan.main && chainsOf(job, chains)(job.plan.main);
  const { prefix = "", package: goPackage = "field" }: ChainOptions = jobs[0].job;
  const data = {
    header: headerLines(command, secret),
    secret,
    prefix,
    package: goPackage,
    functions: jobs.map((job, i) => ({ name: job.name, job: job.job.job, ...functionData(bare[i], mainChain(job)) })),
  };
  const functions = bare.map(({ program, isCurve }, i) =>
    summarise(jobs[i], { backend: "template", cost: describeCost(program, isCurve ? POINTS : POWERS) }),
  );
  const code = within(template.name, () => renderUserTemplate(template.source, { ...data, guard: guardFor(data) }));
  return { code, secret, functions, check: async () => {} };
}

function chainsOf({ plan, given }: PreparedJob, chains: Chains): Context["chainFor"] {
  return (problem) => {
    const chain = given && problem === plan.main ? given : chains.get(problem);
    if (!chain) throw new CheckError("a job asked for a chain that its plan does not list");
    return chain;
  };
}

function summarise({ name, secret, plan: { key } }: PreparedJob, { backend, cost }: Summary): FunctionSummary {
  return { name, backend, ...(!secret && { cost }), ...(key && { key }) };
}
