// Serves a config's outputs to a bundler, fresh from the config and the lock, whether or not they are on disk.

import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { createUnplugin, type UnpluginBuildContext, type UnpluginContextMeta, type UnpluginOptions } from "unplugin";
import { InputError } from "../errors.js";
import { validate } from "../input/validate.js";
import { allowsSecret } from "../jobs/index.js";
import { configCandidates, type LoadedConfig, loadConfig } from "../project/config.js";
import { withSlashes } from "../project/paths.js";
import { Aliases, aliasesIn } from "./aliases.js";
import { NoblePatcher } from "./noble.js";
import {
  inlinedInVitest,
  leftToNode,
  type RollupModules,
  rollupBundle,
  warnOfCommonJsInVitest,
  watchMetafile,
  watchWebpack,
} from "./noble-bundlers.js";
import { OPTIONS_SCHEMA, type PluginOptions } from "./options.js";
import { admit, buildOutput, outputFor, ownerOfKernel, SCRIPT, type Serving, textOfOutput, VIRTUAL } from "./serve.js";
import { assetsIn, type Form, formOf, namesInVite } from "./vite.js";
import { type WebpackCompiler, webpackLoadsWasm } from "./webpack.js";

export type { PatchNobleOptions, PluginOptions } from "./options.js";

const VIRTUAL_IN_WEBPACK: string = "virtual-powsmith/";
/** By Rollup's convention, other plugins leave an id that starts with a zero byte alone. */
const RESOLVED: RegExp = /^\0powsmith(-raw)?\/(.*)\.js(?:\?|$)/;

/** An import of one of the config's outputs. */
interface Import {
  readonly output: string;
  readonly form: Form;
}

/** As much of a Rollup plugin's context as is needed here. Vite and Rolldown have it too. */
interface RollupContext {
  resolve?(path: string): Promise<{ readonly external: unknown } | null>;
}

function createPlugin(options: PluginOptions = {}, { framework }: UnpluginContextMeta): UnpluginOptions {
  const { patchNoble } = validate(OPTIONS_SCHEMA, options);
  const noble = patchNoble && new NoblePatcher(patchNoble, options);
  const isVite = framework === "vite";
  let isVitest = false;
  let isServing = false;
  let root = ".";
  let aliases = new Aliases([]);
  let loadsWasm: Serving["loadsWasm"] = () => false;
  let config: Promise<LoadedConfig> | undefined;
  const reload = (): Promise<LoadedConfig> => {
    if (noble && options.config === undefined && !configCandidates(undefined, root).some(existsSync)) {
      config = Promise.resolve({ outputs: {}, file: "", directory: root });
      return config;
    }
    config = loadConfig(options.config, root).catch((error) => {
      // A dev server outlives a config that is broken for now.
      config = undefined;
      throw error;
    });
    return config;
  };
  // Modules are built one at a time, as each may add to the lock file.
  let queue: Promise<unknown> = Promise.resolve();

  const importOf = async (id: string, importer?: string): Promise<Import | undefined> => {
    const [, raw, resolved] = RESOLVED.exec(id) ?? [];
    if (resolved !== undefined) return { output: resolved, form: raw ? "raw" : "module" };
    const loaded = await (config ?? reload());
    const [name] = id.split("?");
    const [output] = (isVite ? namesInVite(name, root) : [name]).flatMap(
      (spelling) => outputFor(spelling, importer?.split("?")[0], loaded, aliases, isVite) ?? [],
    );
    if (output === undefined) return undefined;
    const form = isVite ? formOf(queryOf(id)) : "module";
    // Another language is no module, but may be an asset.
    return { output, form: form === "module" && !SCRIPT.test(output) ? "url" : form };
  };

  const servingFor = (context: Pick<UnpluginBuildContext, "addWatchFile">): Serving => ({
    bundleSecrets: options.bundleSecrets,
    onWarning: options.onWarning,
    onRead: (file) => context.addWatchFile(file),
    loadsWasm: async (path) =>
      options.importWasm ??
      ((await loadsWasm(path)) || Boolean((await (context as RollupContext).resolve?.(path))?.external)),
  });

  // webpack takes anything before a colon for a URL's scheme, and never asks a resolver about it.
  const adaptWebpack = (compiler: WebpackCompiler): void => {
    root = compiler.context;
    aliases = new Aliases(aliasesIn(compiler.options.resolve?.alias, root));
    loadsWasm = (path) => webpackLoadsWasm(compiler.options, path);
    new compiler.webpack.NormalModuleReplacementPlugin(/^virtual:powsmith\//, (resource) => {
      resource.request = resource.request.replace(VIRTUAL, VIRTUAL_IN_WEBPACK);
    }).apply(compiler);
    if (noble) watchWebpack(compiler, noble);
  };

  const patching = noble && {
    transformInclude: (id: string): boolean => noble.concerns(id),
    async transform(code: string, id: string): Promise<{ code: string; map: null } | undefined> {
      await started;
      return noble.patch(code, id);
    },
  };
  let started: Promise<void> | undefined;
  function reportBuild(this: unknown, error?: unknown): void {
    if (!error && !isServing) noble?.report(rollupBundle(this as RollupModules), true);
  }

  /** Vite's dev server bundles packages ahead, with none of its plugins. It keeps the result until a name here changes. */
  const forPreBundling = (patcher: NoblePatcher, isRolldown: boolean): object => {
    const plugin = createUnplugin(() => ({
      ...patching,
      name: `powsmith-noble-${patcher.fingerprint(root)}`,
      buildStart: () => patcher.start(root, loadsWasm),
      transform: patchWhileServing,
    }));
    return isRolldown
      ? { rolldownOptions: { plugins: [plugin.rolldown()] } }
      : { esbuildOptions: { plugins: [plugin.esbuild()] } };
  };
  const patchWhileServing = async (code: string, id: string): Promise<{ code: string; map: null } | undefined> => {
    const patched = await patching?.transform(code, id);
    if (patched && isServing) noble?.report({ modules: [{ path: id, isPatched: () => true }], externals: [] }, false);
    return patched;
  };

  return {
    name: "powsmith",
    enforce: "pre",
    vite: {
      // Vite bundles a worker apart, with none of the build's plugins.
      config(given: { root?: string }, { command }: { command: string }) {
        root = given.root ?? root;
        isServing = command === "serve";
        const optimizeDeps = noble && forPreBundling(noble, "rolldownVersion" in (this?.meta ?? {}));
        const test = noble && process.env.VITEST && { server: { deps: { inline: inlinedInVitest(noble, root) } } };
        return { worker: { plugins: () => [powsmith.vite(options)] }, optimizeDeps, ...(test && { test }) };
      },
      buildEnd: reportBuild,
      async transform(code: string, id: string): Promise<{ code: string; map: null } | undefined> {
        const { consumer, resolve: resolving } = this.environment?.config ?? {};
        if (noble && isServing && consumer === "server" && !isVitest)
          noble.report({ modules: [], externals: leftToNode(code, id, resolving?.noExternal) }, false);
        if (noble?.concerns(id)) return patchWhileServing(code, id);
        if (options.bundleSecrets || consumer === "server") return undefined;
        for (const name of assetsIn(code)) {
          // The resolver knows Vite's aliases. It also refuses what it cannot find, which is no asset.
          const resolved = await this.resolve(name, id, { skipSelf: false }).catch(() => null);
          const found = resolved && (await importOf(resolved.id));
          if (found) await admit(await reload(), found.output, servingFor(this));
        }
        return undefined;
      },
      configResolved(resolved: { root: string; plugins: readonly { name: string }[] }): void {
        root = resolved.root;
        isVitest = resolved.plugins.some(({ name }) => name.startsWith("vitest"));
        if (noble && isVitest) warnOfCommonJsInVitest(noble, root);
        loadsWasm = () => resolved.plugins.some(({ name }) => /cloudflare|workerd/i.test(name));
      },
    },
    rollup: { buildEnd: reportBuild },
    rolldown: {
      buildEnd: reportBuild,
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
        if (noble) watchMetafile(build, build.initialOptions, noble);
        const { alias, loader, absWorkingDir = "." } = build.initialOptions;
        aliases = new Aliases(aliasesIn(alias, absWorkingDir));
        loadsWasm = async (path) => {
          const { external, namespace, errors } = await build.resolve(path, {
            kind: "import-statement",
            resolveDir: resolve(root),
          });
          return (
            external ||
            (errors.length === 0 && namespace !== "file") ||
            ["binary", "copy"].includes(loader?.[".wasm"] ?? "")
          );
        };
        build.onResolve({ filter: /\.wasm(\?module)?$/, namespace: "powsmith" }, ({ path, kind }) =>
          build.resolve(path, { kind, resolveDir: resolve(root) }),
        );
      },
    },
    bun: {
      setup(build): void {
        if (noble) watchMetafile(build, build.config, noble);
      },
    },
    webpack: (compiler) => adaptWebpack(compiler as unknown as WebpackCompiler),
    rspack: (compiler) => adaptWebpack(compiler as unknown as WebpackCompiler),
    async buildStart(): Promise<void> {
      await reload();
      started = noble?.start(root, servingFor(this).loadsWasm);
      await started;
    },
    ...patching,
    async resolveId(id: string, importer: string | undefined): Promise<string | undefined> {
      const loaded = await (config ?? reload());
      const owner = options.bundleSecrets
        ? undefined
        : ownerOfKernel(id.split("?")[0], importer?.split("?")[0], loaded, aliases);
      // A kernel is as secret as its module.
      if (owner && Object.values(loaded.outputs[owner]).some(allowsSecret))
        await admit(loaded, owner, { ...servingFor({ addWatchFile() {} }), onWarning() {} });
      // Other bundlers give a query their own meanings, for a file on disk.
      if (id.startsWith("\0") || (!isVite && id.includes("?"))) return undefined;
      const found = await importOf(id.replace(/^virtual-powsmith\//, VIRTUAL), importer);
      if (!found) return undefined;
      if (found.form === "raw") return `\0powsmith-raw/${found.output}.js`;
      if (found.form === "module") return `\0powsmith/${found.output}.js${queryOf(id)}`;
      return withSlashes(resolve(loaded.directory, found.output)) + queryOf(id);
    },
    // webpack would otherwise treat every file that the plugin may load as a script.
    loadInclude: (id) => isVite || /\.[mc]?[jt]s(?:\?|$)/.test(id),
    async load(id: string): Promise<string | undefined> {
      // A real path gets here too, where an alias led to it.
      const found = await importOf(id);
      if (!found) return undefined;
      const code = queue.then(async () => codeFor(await reload(), found, servingFor(this)));
      queue = code.catch(() => undefined);
      return code;
    },
  };
}

function queryOf(id: string): string {
  return /\?.*/s.exec(id)?.[0] ?? "";
}

/** Gives nothing for a form that Vite makes itself. */
async function codeFor(config: LoadedConfig, { output, form }: Import, serving: Serving): Promise<string | undefined> {
  if (form === "module") return buildOutput(config, output, serving);
  if (form === "raw") return `export default ${JSON.stringify(await textOfOutput(config, output, serving))};`;
  await admit(config, output, serving);
  if (form === "url" && !existsSync(resolve(config.directory, output)))
    throw new InputError(
      `${output} is not on disk, so it has no URL; run powsmith generate, or import its text with ?raw`,
    );
  return undefined;
}

/** unplugin's own types import every bundler that it knows, installed or not. */
export interface Plugins {
  vite(options?: PluginOptions): { name: string };
  rollup(options?: PluginOptions): { name: string };
  rolldown(options?: PluginOptions): { name: string };
  webpack(options?: PluginOptions): { apply(compiler: unknown): void };
  rspack(options?: PluginOptions): { apply(compiler: unknown): void };
  bun(options?: PluginOptions): { name: string; setup(build: unknown): void | Promise<void> };
  esbuild(options?: PluginOptions): { name: string; setup(build: unknown): void | Promise<void> };
}

const powsmith = createUnplugin<PluginOptions | undefined, false>(createPlugin) as Plugins;

export default powsmith;
