// Builds the outputs of a config, against its lock file.
import { basename, resolve } from "node:path";
import { z } from "zod";
import { stopIfAborted } from "../abort.js";
import { hasGeneratedMark } from "../emit/header.js";
import { InputError } from "../errors.js";
import { formatPath, validate } from "../input/validate.js";
import { holdsSecret } from "../job/plan.js";
import type { BuildSettings, Draft } from "./build.js";
import { RUN_OPTION_SCHEMAS, type RunOptions } from "./chains.js";
import { commandLine } from "./command-line.js";
import { type LoadedConfig, loadConfig } from "./config.js";
import { searcherFor } from "./generate.js";
import { fileHost, shownPath } from "./host.js";
import { Lock } from "./lock.js";
import { filesFor, formatFor } from "./outputs.js";
import { type PreparedModule, prepareModule } from "./prepare.js";
import { isStale, refuseForeign, writeFiles } from "./write.js";

export interface ProjectOptions extends RunOptions {
  /** The config's path. Defaults to powsmith.config.json, .ts, .js or .mjs in the current directory. */
  readonly config?: string;
  /** Writes nothing, and only reports what is stale. */
  readonly check?: boolean;
  /** Searches anew for every chain. */
  readonly update?: boolean;
  /** Replaces files that powsmith did not write. */
  readonly force?: boolean;
}

export interface ProjectResult {
  /** The absolute paths of the files that were out of date. Unless `check` is set, they have been written. */
  readonly stale: readonly string[];
}

const flag = z.boolean().optional();
const OPTIONS_SCHEMA = z.strictObject({
  ...RUN_OPTION_SCHEMAS,
  config: z.string().optional(),
  check: flag,
  update: flag,
  force: flag,
});

/** Brings a config's outputs and lock file up to date: all of them or, if anything fails, none. */
export function generateProject(options: ProjectOptions = {}): Promise<ProjectResult> {
  return buildProject(options, undefined);
}

/** `onRead` hears of each input file. */
export async function buildProject(
  options: ProjectOptions,
  onRead: ((file: string) => void) | undefined,
): Promise<ProjectResult> {
  validate(OPTIONS_SCHEMA, options);
  if (options.check && (options.update || options.force))
    throw new InputError("a check writes nothing, so it cannot go with --update or --force");
  const config = await loadConfig(options.config);
  const lock = new Lock(config.directory, options.update);
  const inputs = new Set([config.file, lock.path]);
  const noteInput = (file: string): void => {
    inputs.add(file);
    onRead?.(file);
  };
  const prepared = Object.keys(config.outputs).map((output) => ({
    output,
    module: prepareOutput(config, output, lock, options, { onRead: noteInput }),
  }));

  const built: { output: string; draft: Draft }[] = [];
  for (const { output, module } of prepared) built.push({ output, draft: await module.draft() });
  const filesOf = ({ output, draft }: (typeof built)[number]) => filesFor(resolve(config.directory, output), draft);
  const files = built.flatMap(filesOf);
  requireDistinct(
    files.map(({ path }) => path),
    inputs,
  );

  const ours = new Set(lock.unmarked.map((output) => resolve(config.directory, output)));
  lock.unmarked = built.filter(({ draft }) => !hasGeneratedMark(draft.code)).map(({ output }) => output);
  const everything = [...files, ...lock.toFiles("used")];
  if (options.check) return { stale: everything.filter(isStale).map(({ path }) => path) };

  for (const { path } of files.filter(isStale)) if (!options.force && !ours.has(path)) refuseForeign(path);
  for (const entry of built) if (filesOf(entry).some(isStale)) entry.draft.check();
  await stopIfAborted(options.signal);
  return { stale: writeFiles(everything) };
}

/** Reads one output's jobs. Its chains will come from the lock, and a secret's from a search that the lock never sees. */
export function prepareOutput(
  config: LoadedConfig,
  output: string,
  lock: Lock,
  options: RunOptions,
  { onRead, format }: { readonly onRead?: (file: string) => void; readonly format?: BuildSettings["format"] },
): PreparedModule {
  const search = searcherFor(options);
  return prepareModule(config.outputs[output], {
    format: format ?? (() => formatFor(output)),
    command: commandLine("generate", { config: basename(config.file) }),
    host: fileHost(config.directory, onRead),
    findChain: (problem, job) =>
      holdsSecret(job) ? search(problem, job) : lock.chainFor(problem, job, () => search(problem, job)),
    placeOf: (...name) => `${shownPath(config.file)}: ${formatPath(["outputs", output, ...name])}`,
  });
}

function requireDistinct(paths: readonly string[], inputs: ReadonlySet<string>): void {
  const seen = new Set<string>();
  for (const path of paths) {
    if (inputs.has(path))
      throw new InputError(`${shownPath(path)} is both an input and an output; give the output another path`);
    if (seen.has(path)) throw new InputError(`two outputs would write ${shownPath(path)}; give one another path`);
    seen.add(path);
  }
}
