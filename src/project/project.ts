// Builds the outputs of a config, against its lock file.
import { basename, resolve } from "node:path";
import { z } from "zod";
import { stopIfAborted } from "../abort.js";
import { hasGeneratedMark } from "../emit/header.js";
import { withCompiler } from "../emit/typescript.js";
import { InputError } from "../errors.js";
import { formatPath, validate } from "../input/validate.js";
import type { RunOptions } from "../search/method.js";
import { type Draft, draftModule } from "./build.js";
import { RUN_OPTION_SCHEMAS } from "./chains.js";
import { projectCommand } from "./command-line.js";
import { type LoadedConfig, loadConfig } from "./config.js";
import { findChains } from "./find.js";
import { fileHost, shownPath } from "./host.js";
import { Lock } from "./lock.js";
import { filesFor, formatFor } from "./outputs.js";
import { type Format, type PreparedModule, prepareModule } from "./prepare.js";
import { isStale, type OutputFile, refuseForeign, writeFiles } from "./write.js";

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
  const modules = new Map<string, PreparedModule>();
  for (const output of Object.keys(config.outputs)) modules.set(output, await prepareOutput(config, output, noteInput));
  const chains = await findChains(
    [...modules.values()].flatMap(({ requests }) => requests),
    options,
    lock,
  );

  return withCompiler(options.signal, async (compiler) => {
    const built: { output: string; draft: Draft; files: OutputFile[] }[] = [];
    for (const [output, module] of modules) {
      const draft = await draftModule(module, chains, compiler);
      built.push({ output, draft, files: filesFor(resolve(config.directory, output), draft) });
    }
    const files = built.flatMap((entry) => entry.files);
    requireDistinct(
      files.map(({ path }) => path),
      inputs,
    );

    const ours = new Set(lock.unmarked.map((output) => resolve(config.directory, output)));
    lock.unmarked = built.filter(({ draft }) => !hasGeneratedMark(draft.code)).map(({ output }) => output);
    const [stale, lockFiles] = [files.filter(isStale), lock.toFiles("used")];
    if (options.check) return { stale: [...stale, ...lockFiles].map(({ path }) => path) };

    for (const { path } of stale) if (!options.force && !ours.has(path)) refuseForeign(path);
    for (const entry of built) if (entry.files.some((file) => stale.includes(file))) await entry.draft.check();
    await stopIfAborted(options.signal);
    return { stale: writeFiles([...files, ...lockFiles]) };
  });
}

export function prepareOutput(
  config: LoadedConfig,
  output: string,
  onRead: (file: string) => void,
  format?: Format,
): Promise<PreparedModule> {
  return prepareModule(config.outputs[output], {
    format: () => format ?? formatFor(output),
    command: projectCommand(basename(config.file)),
    host: fileHost(config.directory, onRead),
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
