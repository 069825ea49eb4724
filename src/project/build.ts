// Takes one module's jobs through search and emission, to text that has not been checked yet.
import type { Chain } from "../chain/chain.js";
import { runTrials } from "../check/run.js";
import { trialsFor } from "../check/trials.js";
import { headerComment, headerLines } from "../emit/header.js";
import { ModuleWriter } from "../emit/module.js";
import type { Summary } from "../emit/power.js";
import { exportedNames, writeRoutine } from "../emit/routine.js";
import { toDeclarations, toJavaScript, typeCheck } from "../emit/typescript.js";
import { functionData, renderUserTemplate } from "../emit/user-template.js";
import { within } from "../errors.js";
import type { Host } from "../input/host.js";
import type { Job } from "../job/job.js";
import type { Routine } from "../job/routine.js";
import type { ChainFinder } from "../program/multiple.js";
import type { Problem } from "../search/method.js";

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
  /** A function is not asked where a template decides the language. */
  readonly format: Format | (() => Format);
  /** The command for the header. */
  readonly command: string;
  readonly host: Host;
  findChain(problem: Problem, job: Job): Promise<Chain>;
  /** Names the module, or one of its functions, in errors. */
  placeOf?(...name: string[]): string;
}

export interface PreparedJob {
  readonly name: string;
  readonly job: Job;
  readonly routine: Routine;
  readonly secret: boolean;
  readonly findChain: ChainFinder;
}

export async function draftModule(jobs: readonly PreparedJob[], format: Format, command: string): Promise<Draft> {
  const writer = new ModuleWriter();
  for (const name of jobs.flatMap((job) => exportedNames(job.routine, job.name))) writer.identifiers.claim(name);
  const functions: FunctionSummary[] = [];
  for (const job of jobs) functions.push(summarise(job, await writeRoutine(job.routine, { ...job, writer })));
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
  return {
    code: header + toJavaScript(source, format),
    declarations: header + toDeclarations(source),
    secret,
    functions,
    check,
  };
}

/** Another language cannot be run here, so such a draft's only check is the replay of its register programs. */
export async function draftFromTemplate(
  jobs: readonly PreparedJob[],
  template: { name: string; source: string },
  command: string,
): Promise<Draft> {
  const secret = jobs.some((job) => job.secret);
  const functions: FunctionSummary[] = [];
  const data = { header: headerLines(command, secret), secret, functions: [] as object[] };
  for (const job of jobs) {
    const made = await functionData(job.routine, job.findChain);
    functions.push(summarise(job, made));
    data.functions.push({ name: job.name, job: job.job.job, ...made.data });
  }
  return {
    code: within(template.name, () => renderUserTemplate(template.source, data)),
    secret,
    functions,
    check: () => {},
  };
}

function summarise({ name, secret }: PreparedJob, { backend, cost }: Summary): FunctionSummary {
  return secret ? { name, backend } : { name, backend, cost };
}
