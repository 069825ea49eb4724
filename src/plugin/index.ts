// Serves a config's outputs to a bundler, fresh from the config and the lock, whether or not they are on disk.
import { dirname, isAbsolute, resolve } from "node:path";
import { createUnplugin, type UnpluginOptions } from "unplugin";
import { z } from "zod";
import { withCompiler } from "../emit/typescript.js";
import { InputError } from "../errors.js";
import { suggestOrList } from "../input/names.js";
import { validate } from "../input/validate.js";
import { draftModule } from "../project/build.js";
import { type LoadedConfig, loadConfig } from "../project/config.js";
import { findChains } from "../project/find.js";
import { Lock } from "../project/lock.js";
import { prepareOutput } from "../project/project.js";
import { writeFiles } from "../project/write.js";

export interface PluginOptions {
  /** The config's path. Defaults to powsmith.config.json, .ts, .js or .mjs in the project's root. */
  readonly config?: string;
  /** Allows a module that reveals a secret into the bundle. */
  readonly bundleSecrets?: boolean;
}

const OPTIONS_SCHEMA = z.strictObject({ config: z.string().optional(), bundleSecrets: z.boolean().optional() });

const VIRTUAL: string = "virtual:powsmith/";
/** By Rollup's convention, other plugins leave an id that starts with a zero byte alone. */
const RESOLVED: RegExp = /^\0powsmith\/(.*)\.js$/;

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

  return {
    name: "powsmith",
    enforce: "pre",
    vite: {
      configResolved(resolved: { root: string }): void {
        root = resolved.root;
      },
    },
    esbuild: {
      config(build: { absWorkingDir?: string }): void {
        root = build.absWorkingDir ?? root;
      },
    },
    async buildStart(): Promise<void> {
      await reload();
    },
    async resolveId(id: string, importer: string | undefined): Promise<string | undefined> {
      const output = outputFor(id, importer, await (config ?? reload()));
      return output && `\0powsmith/${output}.js`;
    },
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
  const lock = new Lock(config.directory);
  const module = await prepareOutput(config, output, onRead, "esm");
  if (module.secret && !options.bundleSecrets) {
    throw new InputError(
      `${output} reveals a secret to anyone who gets the bundle; if that is safe, set the plugin's bundleSecrets option`,
    );
  }
  const chains = await findChains(module.requests, {}, lock);
  return withCompiler(undefined, async (compiler) => {
    const draft = await draftModule(module, chains, compiler);
    await draft.check();
    writeFiles(lock.toFiles("all"));
    return draft.code;
  });
}

/** unplugin's own types import every bundler that it knows, installed or not. */
export interface Plugins {
  vite(options?: PluginOptions): { name: string };
  rollup(options?: PluginOptions): { name: string };
  esbuild(options?: PluginOptions): { name: string; setup(build: unknown): void | Promise<void> };
}

const powsmith: Plugins = createUnplugin<PluginOptions | undefined, false>(createPlugin);

export default powsmith;
