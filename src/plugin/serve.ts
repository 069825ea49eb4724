// Finds the output that an import names, and builds it.
import { dirname, isAbsolute, resolve } from "node:path";
import { Compiler } from "../compiler/compiler.js";
import { InputError } from "../errors.js";
import { suggestOrList } from "../input/spelling.js";
import { type Draft, draftModule } from "../project/build.js";
import { OutputCache } from "../project/cache.js";
import type { LoadedConfig } from "../project/config.js";
import { findChains } from "../project/find.js";
import type { Listeners } from "../project/host.js";
import { Lock, lockPathFor } from "../project/lock.js";
import { filesFor, formatFor, stemFor } from "../project/outputs.js";
import { withSlashes } from "../project/paths.js";
import type { ModuleSettings, PreparedModule } from "../project/prepare.js";
import { prepareOutput } from "../project/project.js";
import { isStale, refuseForeign } from "../project/write.js";
import type { Aliases } from "./aliases.js";

export const VIRTUAL: string = "virtual:powsmith/";
export const SCRIPT: RegExp = /\.[mc]?[jt]s$/;

/**
 * An import names an output by `virtual:powsmith/<path>` or by its own path, with or without its extension. Outputs in
 * other languages count only with `anyLanguage`, and by their whole names.
 */
export function outputFor(
  id: string,
  importer: string | undefined,
  config: LoadedConfig,
  aliases: Aliases,
  anyLanguage: boolean = false,
): string | undefined {
  const { outputs, directory } = config;
  const scripts = Object.keys(outputs).filter((output) => SCRIPT.test(output));
  const named = anyLanguage ? Object.keys(outputs) : scripts;
  const spellings = (file: string): string[] => [
    file.replace(/\.(m?)ts$/, ".$1js"),
    file.replace(/\.\w+$/, ""),
    file.replace(/[\\/]index\.\w+$/, ""),
  ];
  const matching = (path: string): string | undefined =>
    named.find((output) => resolve(directory, output) === path) ??
    scripts.find((output) => spellings(resolve(directory, output)).includes(path));

  if (id.startsWith(VIRTUAL)) {
    const output = matching(resolve(directory, id.slice(VIRTUAL.length)));
    if (output) return output;
    throw new InputError(`${id} is not an output of the config; ${suggestOrList(id.slice(VIRTUAL.length), named)}`);
  }
  if (isAbsolute(id)) return matching(resolve(id));
  if (!importer) return undefined;
  if (id.startsWith(".")) return matching(resolve(dirname(importer), id));
  if (!isAbsolute(importer) || importer.includes("node_modules")) return undefined;
  return aliases.pathsFor(id, importer).flatMap((path) => matching(resolve(path)) ?? [])[0];
}

/** The output that has this .wasm or .wat file beside it. */
export function ownerOfKernel(
  id: string,
  importer: string | undefined,
  config: LoadedConfig,
  aliases: Aliases,
): string | undefined {
  if (!/\.(?:wasm|wat)$/.test(id) || !importer) return undefined;
  const paths = [
    resolve(dirname(importer), id),
    resolve(config.directory, `.${id}`),
    ...aliases.pathsFor(id, importer),
  ];
  return Object.keys(config.outputs).find((output) => {
    const stem = resolve(config.directory, dirname(output), stemFor(output));
    return paths.some((path) => resolve(path).replace(/\.[^.]+\.(?:wasm|wat)$/, "") === stem);
  });
}

export interface Serving extends Listeners {
  readonly bundleSecrets: boolean | undefined;
  /** Whether an import of this kernel would give the module what it needs. */
  loadsWasm(path: string): boolean | Promise<boolean>;
}

/** The output as a module for the bundle. */
export async function buildOutput(config: LoadedConfig, output: string, serving: Serving): Promise<string> {
  // The module itself is on no disk, so it imports its kernels by their whole paths.
  const path = resolve(config.directory, output);
  const stem = withSlashes(resolve(dirname(path), stemFor(path)));
  const prepared = await admit(config, output, serving, { format: () => "esm", stem });
  const imports = prepared.jobs.some(({ delivery }) => delivery.wasm !== "inline");
  const module = imports && !(await serving.loadsWasm(`${stem}.field.wasm`)) ? withInlineKernels(prepared) : prepared;
  const lock = openLock(config, serving);
  const draft = await checkedDraft(module, lock, new OutputCache(path, "plugin"));
  const kernels = filesFor(path, draft).filter(({ content }) => typeof content !== "string");
  for (const kernel of kernels.filter(isStale)) refuseForeign(kernel.path);
  await lock.writeWith(kernels);
  draft.remember();
  return draft.code;
}

/** The output's text, as `generate` would write it. */
export async function textOfOutput(config: LoadedConfig, output: string, serving: Serving): Promise<string> {
  const module = await admit(config, output, serving);
  const lock = openLock(config, serving);
  const draft = await checkedDraft(module, lock, new OutputCache(resolve(config.directory, output), "text"));
  await lock.writeWith([]);
  draft.remember();
  return draft.code;
}

/** Every way into a bundle leads through here, so that none lets a secret in. */
export async function admit(
  config: LoadedConfig,
  output: string,
  serving: Serving,
  settings: Pick<ModuleSettings, "format" | "stem"> = { format: () => formatFor(output), stem: stemFor(output) },
): Promise<PreparedModule> {
  serving.onRead?.(config.file);
  if (!Object.hasOwn(config.outputs, output)) throw new InputError(`${output} is not an output of the config`);
  const module = await prepareOutput(config, output, serving, settings);
  if (module.secret && !serving.bundleSecrets) {
    throw new InputError(
      `${output} reveals a secret to anyone who gets the bundle; if that is safe, set the plugin's bundleSecrets option`,
    );
  }
  return module;
}

function openLock(config: LoadedConfig, { onRead, onWarning }: Serving): Lock {
  try {
    return new Lock(config.file, { onWarning });
  } catch (error) {
    // Only a lock that is refused is watched: the plugin's own writes would start another build.
    onRead?.(lockPathFor(config.file));
    throw error;
  }
}

async function checkedDraft(module: PreparedModule, lock: Lock, cache: OutputCache): Promise<Draft> {
  const compiler = new Compiler();
  if (cache.isEmpty && typeof module.language === "string") compiler.loadEarly();
  const draft = await draftModule(module, await findChains(module.requests, {}, lock), compiler, cache);
  await draft.check();
  return draft;
}

function withInlineKernels(module: PreparedModule): PreparedModule {
  return { ...module, jobs: module.jobs.map((job) => ({ ...job, delivery: { ...job.delivery, wasm: "inline" } })) };
}
