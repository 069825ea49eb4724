// The library's entry points for one function.
import { z } from "zod";
import { stopIfAborted } from "../abort.js";
import { InputError } from "../errors.js";
import { camelCase } from "../input/names.js";
import { validate } from "../input/validate.js";
import type { Job } from "../job/job.js";
import { holdsSecret } from "../job/plan.js";
import { JOB_SCHEMA } from "../job/schema.js";
import { searchOptionsOf } from "../search/options.js";
import { type BuildSettings, FORMATS, type Format, type GeneratedModule } from "./build.js";
import { RUN_OPTION_SCHEMAS, type RunOptions, searchWith } from "./chains.js";
import { commandFor } from "./command-line.js";
import { fileHost } from "./host.js";
import { filesFor, formatFor } from "./outputs.js";
import { prepareModule } from "./prepare.js";
import { isStale, refuseForeign, writeFiles } from "./write.js";

export interface GenerateOptions extends RunOptions {
  /** The function's name. Defaults to the job's, in camel case. */
  readonly name?: string;
  /** TypeScript (the default), or JavaScript with declarations. */
  readonly format?: Format;
}

export interface GenerateFileOptions extends Omit<GenerateOptions, "format"> {
  /** Replaces a file that powsmith did not write. */
  readonly force?: boolean;
}

const COMMON = { ...RUN_OPTION_SCHEMAS, name: z.string().optional() };
const GENERATE_SCHEMA = z.strictObject({ ...COMMON, format: z.enum(FORMATS).optional() });
const GENERATE_FILE_SCHEMA = z.strictObject({ ...COMMON, force: z.boolean().optional() });

/** Generates and checks the module for one job. */
export async function generate(job: Job, options: GenerateOptions = {}): Promise<GeneratedModule> {
  validate(GENERATE_SCHEMA, options);
  if (options.format !== undefined && job?.template !== undefined)
    throw new InputError('a template decides the language, so "format" would do nothing');
  return build(job, options, options.format ?? "ts", undefined);
}

/** Generates and checks the module for one job, and writes it. The path's extension picks the format. */
export async function generateFile(job: Job, out: string, options: GenerateFileOptions = {}): Promise<GeneratedModule> {
  validate(GENERATE_FILE_SCHEMA, options);
  const module = await build(job, options, () => formatFor(out), out);
  const files = filesFor(out, module);
  if (!options.force) for (const { path } of files.filter(isStale)) refuseForeign(path);
  writeFiles(files);
  return module;
}

/** Progress shows the best chain so far, which for a secret is the secret. */
export function searcherFor({ workers, signal, onProgress }: RunOptions): BuildSettings["findChain"] {
  return (problem, job) =>
    searchWith(problem, {
      ...searchOptionsOf(job),
      workers,
      signal,
      onProgress: holdsSecret(job) ? undefined : onProgress,
    });
}

async function build(
  input: Job,
  options: GenerateOptions,
  format: BuildSettings["format"],
  out: string | undefined,
): Promise<GeneratedModule> {
  const job = validate(JOB_SCHEMA, input);
  const settings = {
    format,
    command: commandFor(job, { name: options.name, out }),
    host: fileHost("."),
    findChain: searcherFor(options),
  };
  const { check, ...module } = await prepareModule({ [options.name ?? defaultName(job)]: job }, settings).draft();
  check();
  await stopIfAborted(options.signal);
  return module;
}

/** C's own library has pow and sqrt. */
function defaultName({ job, template }: Job): string {
  return camelCase(template === "c" ? `powsmith-${job}` : job);
}
