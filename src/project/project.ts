// Builds the outputs of a config, against its lock file.

import { basename, extname, resolve } from "node:path";
import * as z from "zod";
import { stopIfAborted } from "../abort.js";
import { Compiler } from "../compiler/compiler.js";
import { hasGeneratedMark } from "../emit/header.js";
import { InputError } from "../errors.js";
import { formatPath, validate } from "../input/validate.js";
import { BUILD_OPTION_SCHEMAS, type BuildOptions, type Draft, draftModule } from "./build.js";
import { OutputCache } from "./cache.js";
import { projectCommand } from "./command-line.js";
import { type LoadedConfig, loadConfig } from "./config.js";
import { findChains } from "./find.js";
import { fileHost, type Listeners } from "./host.js";
import { Lock } from "./lock.js";
import { filesFor, formatFor, stemFor, warnOfName } from "./outputs.js";
import { requireDistinct, shownPath } from "./paths.js";
import { type ModuleSettings, type PreparedModule, prepareModule } from "./prepare.js";
import { warnOfTarget } from "./tsconfig.js";
import { isStale, type OutputFile, refuseForeign } from "./write.js";

export interface ProjectOptions extends BuildOptions {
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
  ...BUILD_OPTION_SCHEMAS,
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
    throw new InputError("a check writes nothing, so it cannot go with `update` or `force`");
  const config = await loadConfig(options.config);
  const lock = new Lock(config.file, options);
  const inputs = new Set([config.file, lock.path]);
  const noteInput = (file: string): void => {
    inputs.add(file);
    onRead?.(file);
  };
  const modules = new Map<string, PreparedModule>();
  const listeners = { onRead: noteInput, onWarning: options.onWarning };
  for (const output of Object.keys(config.outputs)) {
    const module = await prepareOutput(config, output, listeners, {
      format: () => formatFor(output),
      stem: stemFor(output),
    });
    warnOfName(resolve(config.directory, output), module, fileHost(".", listeners).warn);
    modules.set(output, module);
  }
  const compiler = new Compiler(options);
  const requests = [...modules.values()].flatMap((module) => module.requests);
  // A new chain means a new module to check.
  if (!options.check && requests.some((request) => !lock.chainFor(request))) compiler.loadEarly();
  const chains = await findChains(requests, options, lock);

  const built: { output: string; draft: Draft; files: OutputFile[] }[] = [];
  for (const [output, module] of modules) {
    const path = resolve(config.directory, output);
    // TypeScript needs no compiler until it changes.
    const cache = module.language === "ts" ? undefined : new OutputCache(path, extname(path));
    const draft = await draftModule(module, chains, compiler, cache);
    built.push({ output, draft, files: filesFor(path, draft) });
  }
  const files = built.flatMap((entry) => entry.files);
  requireDistinct(
    files.map(({ path }) => path),
    inputs,
  );

  const unmarked = built.filter(({ draft }) => !hasGeneratedMark(draft.code)).map(({ output }) => output);
  const whole = { outputs: [...modules.keys()], unmarked };
  const stale = files.filter(isStale);
  if (options.check)
    return { stale: [...stale, ...lock.toFiles(whole).filter(({ isNeeded }) => isNeeded)].map(({ path }) => path) };

  const ours = new Set(lock.unmarked.map((output) => resolve(config.directory, output)));
  for (const { path } of stale) if (!options.force && !ours.has(path)) refuseForeign(path);
  const changed = built.filter((entry) => entry.files.some((file) => stale.includes(file)));
  for (const [done, { output, draft }] of changed.entries()) {
    warnOfTarget(resolve(config.directory, output), fileHost(".", listeners).warn);
    options.onCheck?.(done / changed.length);
    await draft.check();
  }
  await stopIfAborted(options.signal);
  const written = await lock.writeWith(files, whole);
  for (const { draft } of built) draft.remember();
  return { stale: written };
}

export function prepareOutput(
  config: LoadedConfig,
  output: string,
  listeners: Listeners,
  settings: Pick<ModuleSettings, "format" | "stem">,
): Promise<PreparedModule> {
  return prepareModule(config.outputs[output], {
    ...settings,
    command: projectCommand(basename(config.file)),
    host: fileHost(config.directory, listeners),
    placeOf: (...name) => `${shownPath(config.file)}: ${formatPath(["outputs", output, ...name])}`,
  });
}
