// Serves a config's outputs to a bundler, fresh from the config and the lock, whether or not they are on disk.

import { dirname, isAbsolute, resolve } from "node:path";
import { createUnplugin, type UnpluginOptions } from "unplugin";
import * as z from "zod";
import { Compiler } from "../compiler/compiler.js";
import { InputError } from "../errors.js";
import { suggestOrList } from "../input/names.js";
import { validate } from "../input/validate.js";
import { draftModule } from "../project/build.js";
import { OutputCache } from "../project/cache.js";
import { RUN_OPTION_SCHEMAS } from "../project/chains.js";
import { type LoadedConfig, loadConfig } from "../project/config.js";
import { findChains } from "../project/find.js";
import type { WarningOption } from "../project/host.js";
import { Lock } from "../project/lock.js";
import { filesFor, stemFor } from "../project/outputs.js";
import { prepareOutput } from "../project/project.js";
import { isStale, refuseForeign, writeFiles } from "../project/write.js";

export interface PluginOptions extends WarningOption {
  /** The config's path. Defaults to powsmith.config.json, .ts, .js or .mjs in the project's root. */
  readonly config?: string;
  /** Allows a module that reveals a secret into the bundle. */
  readonly bundleSecrets?: boolean;
}

const OPTIONS_SCHEMA = z.strictObject({
  config: z.string().optional(),
  bundleSecrets: z.boolean().optional(),
  onWarning: RUN_OPTION_SCHEMAS.onWarning,
});

const VIRTUAL: string = "virtual:powsmith/";
const VIRTUAL_IN_WEBPACK: string = "virtual-powsmith/";
/** By Rollup's convention, other plugins leave an id that starts with a zero byte alone. */
const RESOLVED: RegExp = /^\0powsmith\/(.*)\.js$/;

/** As much of webpack's compiler, or Rspack's, as is needed here. */
interface WebpackCompiler {
  readonly context: string;
  readonly webpack: {
    readonly NormalModuleReplacementPlugin: new (
      pattern: RegExp,
      replace: (resource: { request: string }) => void,
    ) => { apply(compiler: unknown): void };
  };
}

function createPlugin(options: PluginOptions = {}): UnpluginOptions {
  validate(OPTIONS_SCHEMA, options);
  let root = ".";
  let config: Promise<LoadedConfig> | undefined;
  const reload = (): Promise<LoadedConfig> => {
    config = loadConfig(options.config, root);
    return config;
  };
  // Modules are built one at a time, as each may add to the lock file.
  let queue: Promise<unknown> = Promise.resolve();

  // webpack takes anything before a colon for a URL's scheme, and never asks a resolver about it.
  const adaptWebpack = (compiler: WebpackCompiler): void => {
    root = compiler.context;
    new compiler.webpack.NormalModuleReplacementPlugin(/^virtual:powsmith\//, (resource) => {
      resource.request = resource.request.replace(VIRTUAL, VIRTUAL_IN_WEBPACK);
    }).apply(compiler);
  };

  return {
    name: "powsmith",
    enforce: "pre",
    vite: {
      configResolved(resolved: { root: string }): void {
        root = resolved.root;
      },
    },
    rolldown: {
      options({ cwd }: { cwd?: string }): void {
        root = cwd ?? root;
      },
    },
    esbuild: {
      config(build: { absWorkingDir?: string }): void {
        root = build.absWorkingDir ?? root;
      },
      // esbuild resolves nothing for a module that is in no folder, not even a kernel's whole path.
      setup(build): void {
        build.onResolve({ filter: /\.wasm(\?module)?$/, namespace: "powsmith" }, ({ path, kind }) =>
          build.resolve(path, { kind, resolveDir: resolve(root) }),
        );
      },
    },
    webpack: (compiler) => adaptWebpack(compiler as unknown as WebpackCompiler),
    rspack: (compiler) => adaptWebpack(compiler as unknown as WebpackCompiler),
    async buildStart(): Promise<void> {
      await reload();
    },
    async resolveId(id: string, importer: string | undefined): Promise<string | undefined> {
      const output = outputFor(id.replace(/^virtual-powsmith\//, VIRTUAL), importer, await (config ?? reload()));
      return output && `\0powsmith/${output}.js`;
    },
    // webpack would otherwise treat every file that the plugin may load as a script.
    loadInclude: (id) => /\.[mc]?[jt]s(?:\?|$)/.test(id),
    async load(id: string): Promise<string | undefined> {
      // A real path gets here where an alias led to it.
      const output = RESOLVED.exec(id)?.[1] ?? outputFor(id.split("?")[0], undefined, await (config ?? reload()));
      if (output === undefined) return undefined;
      const code = queue.then(async () =>
        buildOutput(await reload(), output, options, (file) => this.addWatchFile(file)),
      );
      queue = code.catch(() => undefined);
      return code;
    },
  };
}

/** An import names an output by `virtual:powsmith/<path>` or by its own path, with or without its extension. */
function outputFor(id: string, importer: string | undefined, { outputs, directory }: LoadedConfig): string | undefined {
  const scripts = Object.keys(outputs).filter((output) => /\.[mc]?[jt]s$/.test(output));
  const matching = (path: string): string | undefined => {
    const spellings = (file: string): string[] => [
      file,
      file.replace(/\.(m?)ts$/, ".$1js"),
      file.replace(/\.\w+$/, ""),
    ];
    return (
      scripts.find((output) => resolve(directory, output) === path) ??
      scripts.find((output) => spellings(resolve(directory, output)).includes(path))
    );
  };
  if (id.startsWith(VIRTUAL)) {
    const output = matching(resolve(directory, id.slice(VIRTUAL.length)));
    if (!output)
      throw new InputError(`${id} is not an output of the config; ${suggestOrList(id.slice(VIRTUAL.length), scripts)}`);
    return output;
  }
  if (isAbsolute(id)) return matching(resolve(id));
  return importer && id.startsWith(".") ? matching(resolve(dirname(importer), id)) : undefined;
}

async function buildOutput(
  config: LoadedConfig,
  output: string,
  options: PluginOptions,
  onRead: (file: string) => void,
): Promise<string> {
  onRead(config.file);
  const lock = new Lock(config.file);
  // The module itself is on no disk, so it imports its kernels by their whole paths.
  const path = resolve(config.directory, output);
  const stem = resolve(dirname(path), stemFor(path)).replaceAll("\\", "/");
  const module = await prepareOutput(
    config,
    output,
    { onRead, onWarning: options.onWarning },
    { format: () => "esm", stem },
  );
  if (module.secret && !options.bundleSecrets) {
    throw new InputError(
      `${output} reveals a secret to anyone who gets the bundle; if that is safe, set the plugin's bundleSecrets option`,
    );
  }
  const compiler = new Compiler();
  const cache = new OutputCache(path, "plugin");
  if (cache.isEmpty) compiler.loadEarly();
  const draft = await draftModule(module, await findChains(module.requests, {}, lock), compiler, cache);
  await draft.check();
  const kernels = filesFor(path, draft).filter(({ content }) => typeof content !== "string");
  for (const kernel of kernels.filter(isStale)) refuseForeign(kernel.path);
  writeFiles([...kernels, ...lock.toFiles()]);
  draft.remember();
  return draft.code;
}

/** unplugin's own types import every bundler that it knows, installed or not. */
export interface Plugins {
  vite(options?: PluginOptions): { name: string };
  rollup(options?: PluginOptions): { name: string };
  rolldown(options?: PluginOptions): { name: string };
  webpack(options?: PluginOptions): { apply(compiler: unknown): void };
  rspack(options?: PluginOptions): { apply(compiler: unknown): void };
  esbuild(options?: PluginOptions): { name: string; setup(build: unknown): void | Promise<void> };
}

const powsmith = createUnplugin<PluginOptions | undefined, false>(createPlugin) as Plugins;

export default powsmith;
