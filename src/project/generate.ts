// The library's entry points for one function.

import * as z from "zod";
import { stopIfAborted } from "../abort.js";
import { Compiler } from "../compiler/compiler.js";
import { InputError } from "../errors.js";
import { camelCase } from "../input/letter-case.js";
import { validate } from "../input/validate.js";
import { definitionOf, JOB_SCHEMA, type Job } from "../jobs/index.js";
import type { ChainOptions } from "../plan/options.js";
import { BUILD_OPTION_SCHEMAS, type BuildOptions, draftModule, type GeneratedModule } from "./build.js";
import { commandFor } from "./command-line.js";
import { findChains } from "./find.js";
import { fileHost } from "./host.js";
import { filesFor, formatFor, stemFor, warnOfName } from "./outputs.js";
import { outputPath, requireDistinct } from "./paths.js";
import { FORMATS, type Format, type ModuleSettings, prepareModule } from "./prepare.js";
import { warnOfTarget } from "./tsconfig.js";
import { isStale, refuseForeign, writeFiles } from "./write.js";

export interface GenerateOptions extends BuildOptions {
  /** The function's name. Defaults to the job's, in camel case. */
  readonly name?: string;
  /** TypeScript (the default), or JavaScript with declarations. */
  readonly format?: Format;
}

export interface GenerateFileOptions extends Omit<GenerateOptions, "format"> {
  /** Replaces a file that powsmith did not write. */
  readonly force?: boolean;
}

const COMMON = { ...BUILD_OPTION_SCHEMAS, name: z.string().optional() };
const GENERATE_SCHEMA = z.strictObject({ ...COMMON, format: z.enum(FORMATS).optional() });
const GENERATE_FILE_SCHEMA = z.strictObject({ ...COMMON, force: z.boolean().optional() });

/** Generates and checks the module for one job. */
export async function generate(job: Job, options: GenerateOptions = {}): Promise<GeneratedModule> {
  validate(GENERATE_SCHEMA, options);
  validate(JOB_SCHEMA, job);
  if (options.format !== undefined && (job as ChainOptions).template !== undefined)
    throw new InputError('a template decides the language, so "format" would do nothing');
  const name = options.name ?? defaultName(job);
  return build(job, options, { format: () => options.format ?? "ts", stem: `./${name}`, host: fileHost(".", options) });
}

/** Generates and checks the module for one job, and writes it. The path's extension picks the format. */
export async function generateFile(
  job: Job,
  path: string,
  options: GenerateFileOptions = {},
): Promise<GeneratedModule> {
  validate(GENERATE_FILE_SCHEMA, options);
  const out = outputPath(path);
  const inputs = new Set<string>();
  const host = fileHost(".", { ...options, onRead: (file) => inputs.add(file) });
  const module = await build(job, options, { format: () => formatFor(out), stem: stemFor(out), host }, out);
  const files = filesFor(out, module);
  requireDistinct(
    files.map(({ path }) => path),
    inputs,
  );
  if (!options.force) for (const { path } of files.filter(isStale)) refuseForeign(path);
  warnOfTarget(out, host.warn);
  writeFiles(files);
  return module;
}

async function build(
  input: Job,
  options: GenerateOptions,
  settings: Omit<ModuleSettings, "command">,
  out?: string,
): Promise<GeneratedModule> {
  const job = validate(JOB_SCHEMA, input);
  const command = commandFor(job, { name: options.name, out });
  const prepared = await prepareModule({ [options.name ?? defaultName(job)]: job }, { ...settings, command });
  if (out !== undefined) warnOfName(out, prepared, settings.host.warn);
  const compiler = new Compiler(options);
  if (typeof prepared.language === "string") compiler.loadEarly();
  const chains = await findChains(prepared.requests, options);
  const { check, remember: _, ...module } = await draftModule(prepared, chains, compiler);
  options.onCheck?.(0);
  await check();
  await stopIfAborted(options.signal);
  return module;
}

/** C's own library has pow and sqrt. */
function defaultName(job: Job & ChainOptions): string {
  if (job.template?.toLowerCase() !== "c") return definitionOf(job).exportName ?? camelCase(job.job);
  return camelCase(`${job.prefix ?? "powsmith"}-${job.job}`);
}
