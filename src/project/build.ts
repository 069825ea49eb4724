// Takes one module's jobs through every stage, to text that has not been checked yet.
import type { Chain } from "../chain/chain.js";
import { runTrials } from "../check/run.js";
import { trialsFor } from "../check/trials.js";
import { headerComment, headerLines } from "../emit/header.js";
import { ModuleWriter } from "../emit/module.js";
import { exportedNames, writeRoutine } from "../emit/routine.js";
import { toDeclarations, toJavaScript, typeCheck } from "../emit/typescript.js";
import { InputError, located } from "../errors.js";
import type { Host } from "../input/host.js";
import type { Job } from "../job/job.js";
import { holdsSecret, planJob } from "../job/plan.js";
import type { Plan } from "../job/routine.js";
import type { ChainFinder } from "../program/multiple.js";
import type { Problem } from "../search/method.js";
import { givenChain } from "./given-chain.js";

export const FORMATS = ["ts", "esm", "cjs"] as const;
export type Format = (typeof FORMATS)[number];

export interface FunctionSummary {
  readonly name: string;
  readonly backend: string;
  /** The operation counts, in words. Left out for a secret, which they say something about. */
  readonly cost?: string;
}

export interface GeneratedModule {
  readonly code: string;
  /** For JavaScript output. */
  readonly declarations?: string;
  /** Whether the code reveals a secret. */
  readonly secret: boolean;
  readonly functions: readonly FunctionSummary[];
}

export interface Draft extends GeneratedModule {
  /** Type-checks the module and runs it against independent computations. */
  check(): void;
}

export interface BuildSettings {
  readonly format: Format;
  /** The command for the header. */
  readonly command: string;
  readonly host: Host;
  findChain(problem: Problem, job: Job): Promise<Chain>;
  /** Names a function in errors, where there are several to tell apart. */
  placeOf?(name: string): string;
}

/** A job that has been read and found good, so that nothing is searched until all of them are. */
export interface PreparedJob extends Plan {
  readonly name: string;
  readonly job: Job;
  readonly secret: boolean;
  readonly findChain: ChainFinder;
}

export function prepareJobs(jobs: Readonly<Record<string, Job>>, settings: BuildSettings): PreparedJob[] {
  if (Object.keys(jobs).length === 0) throw new InputError("a module needs at least one function");
  const names = new ModuleWriter().identifiers;
  return Object.entries(jobs).map(([name, job]) => {
    try {
      const plan = planJob(job, settings.host);
      for (const exported of exportedNames(plan.routine, name)) names.claim(exported);
      // The flag allows a secret; a public key has none all the same.
      const secret = holdsSecret(job) && plan.routine.kind !== "rsa-public";
      const options = { ...job, secret, host: settings.host };
      const given = job.chain === undefined ? undefined : givenChain(job.chain, plan.main, options);
      const findChain: ChainFinder = async (problem) =>
        given && problem === plan.main ? given : settings.findChain(problem, job);
      return { ...plan, name, job, secret, findChain };
    } catch (error) {
      throw settings.placeOf ? located(settings.placeOf(name), error) : error;
    }
  });
}

export async function draftModule(jobs: readonly PreparedJob[], { format, command }: BuildSettings): Promise<Draft> {
  const writer = new ModuleWriter();
  for (const name of jobs.flatMap((job) => exportedNames(job.routine, job.name))) writer.identifiers.claim(name);
  const functions: FunctionSummary[] = [];
  for (const { name, secret, routine, findChain } of jobs) {
    const { backend, cost } = await writeRoutine(routine, { writer, name, findChain, secret });
    functions.push(secret ? { name, backend } : { name, backend, cost });
  }
  const source = await writer.finish();
  const secret = jobs.some((job) => job.secret);
  const header = headerComment(headerLines(command, secret));
  const check = (): void => {
    typeCheck(source, secret);
    runTrials(
      toJavaScript(source, "cjs"),
      jobs.flatMap(({ routine, name }) => trialsFor(routine, name)),
    );
  };
  if (format === "ts") return { code: header + source, secret, functions, check };
  const code = header + toJavaScript(source, format);
  return { code, declarations: header + toDeclarations(source), secret, functions, check };
}
