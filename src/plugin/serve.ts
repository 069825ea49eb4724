// Finds the output that an import names, and builds it.
import { dirname, isAbsolute, resolve } from "node:path";
import { Compiler } from "../compiler/compiler.js";
import { InputError } from "../errors.js";
import { suggestOrList } from "../input/names.js";
import { draftModule } from "../project/build.js";
import { OutputCache } from "../project/cache.js";
import type { LoadedConfig } from "../project/config.js";
import { findChains } from "../project/find.js";
import type { Listeners } from "../project/host.js";
import { Lock } from "../project/lock.js";
import { filesFor, stemFor } from "../project/outputs.js";
import { withSlashes } from "../project/paths.js";
import type { PreparedModule } from "../project/prepare.js";
import { prepareOutput } from "../project/project.js";
import { isStale, refuseForeign } from "../project/write.js";
import type { Aliases } from "./aliases.js";

export const VIRTUAL: string = "virtual:powsmith/";

/** An import names an output by `virtual:powsmith/<path>` or by its own path, with or without its extension. */
export function outputFor(
  id: string,
  importer: string | undefined,
  config: LoadedConfig,
  aliases: Aliases,
): string | undefined {
  const { outputs, directory } = config;
  const scripts = Object.keys(outputs).filter((output) => /\.[mc]?[jt]s$/.test(output));
  const spellings = (file: string): string[] => [
    file.replace(/\.(m?)ts$/, ".$1js"),
    file.replace(/\.\w+$/, ""),
    file.replace(/[\\/]index\.\w+$/, ""),
  ];
  const matching = (path: string): string | undefined =>
    scripts.find((output) => resolve(directory, output) === path) ??
    scripts.find((output) => spellings(resolve(directory, output)).includes(path));

  if (id.startsWith(VIRTUAL)) {
    const output = matching(resolve(directory, id.slice(VIRTUAL.length)));
    if (output) return output;
    throw new InputError(`${id} is not an output of the config; ${suggestOrList(id.slice(VIRTUAL.length), scripts)}`);
  }
  if (isAbsolute(id)) return matching(resolve(id));
  if (!importer) return undefined;
  if (id.startsWith(".")) return matching(resolve(dirname(importer), id));
  if (!isAbsolute(importer) || importer.includes("node_modules")) return undefined;
  return aliases.pathsFor(id, importer).flatMap((path) => matching(resolve(path)) ?? [])[0];
}

export interface Serving extends Listeners {
  readonly bundleSecrets: boolean | undefined;
  /** Whether an import of this kernel would give the module what it needs. */
  loadsWasm(path: string): boolean | Promise<boolean>;
}

export async function buildOutput(config: LoadedConfig, output: string, serving: Serving): Promise<string> {
  serving.onRead?.(config.file);
  const lock = new Lock(config.file, { onWarning: serving.onWarning });
  // The module itself is on no disk, so it imports its kernels by their whole paths.
  const path = resolve(config.directory, output);
  const stem = withSlashes(resolve(dirname(path), stemFor(path)));
  const prepared = await prepareOutput(config, output, serving, { format: () => "esm", stem });
  if (prepared.secret && !serving.bundleSecrets) {
    throw new InputError(
      `${output} reveals a secret to anyone who gets the bundle; if that is safe, set the plugin's bundleSecrets option`,
    );
  }
  const imports = prepared.jobs.some(({ delivery }) => delivery.wasm !== "inline");
  const module = imports && !(await serving.loadsWasm(`${stem}.field.wasm`)) ? withInlineKernels(prepared) : prepared;

  const compiler = new Compiler();
  const cache = new OutputCache(path, "plugin");
  if (cache.isEmpty) compiler.loadEarly();
  const draft = await draftModule(module, await findChains(module.requests, {}, lock), compiler, cache);
  await draft.check();
  const kernels = filesFor(path, draft).filter(({ content }) => typeof content !== "string");
  for (const kernel of kernels.filter(isStale)) refuseForeign(kernel.path);
  await lock.writeWith(kernels);
  draft.remember();
  return draft.code;
}

function withInlineKernels(module: PreparedModule): PreparedModule {
  return { ...module, jobs: module.jobs.map((job) => ({ ...job, delivery: { ...job.delivery, wasm: "inline" } })) };
}
