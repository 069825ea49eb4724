// What each bundler needs for patchNoble: a cache that follows the patch, and a way to see what a build really took in.

import { dirname, isAbsolute, resolve } from "node:path";
import type { UnpluginOptions } from "unplugin";
import type { Package } from "../noble/copies.js";
import { isPatched } from "../noble/host/patcher.js";
import { withSlashes } from "../project/paths.js";
import type { Bundle, NoblePatcher } from "./noble.js";

type EsbuildBuild = Parameters<NonNullable<NonNullable<UnpluginOptions["esbuild"]>["setup"]>>[0];

/** As much of a Rollup plugin's context as is needed here. Vite and Rolldown have it too. */
export interface RollupModules {
  getModuleIds?(): Iterable<string>;
  getModuleInfo(id: string): {
    readonly code: string | null;
    readonly importedIds: readonly string[];
    readonly dynamicallyImportedIds: readonly string[];
  } | null;
}

interface WebpackModule {
  readonly resource?: string;
  readonly userRequest?: string;
  identifier(): string;
  originalSource(): { source(): unknown } | null;
}

interface Versioned {
  readonly type?: string;
  version?: string;
}

/** As much of webpack's compiler, or Rspack's, as is needed here. */
export interface CachingCompiler {
  readonly context: string;
  readonly options: {
    readonly cache?: Versioned | boolean;
    readonly experiments?: { readonly cache?: Versioned | boolean };
  };
  readonly hooks: {
    readonly thisCompilation: Hook<{ readonly hooks: { readonly finishModules: Hook<Iterable<WebpackModule>> } }>;
  };
}

interface Hook<T> {
  tap(name: string, listener: (value: T) => void): void;
}

export function rollupBundle(context: RollupModules): Bundle {
  const infos = [...(context.getModuleIds?.() ?? [])].map((id) => ({ id, info: context.getModuleInfo(id) }));
  const loaded = infos.filter(({ info }) => typeof info?.code === "string");
  const ids = new Set(loaded.map(({ id }) => id));
  return {
    // A wrapper for CommonJS has the file's path with a query, and none of its code.
    modules: loaded
      .filter(({ id }) => !id.includes("?commonjs"))
      .map(({ id, info }) => ({ path: id, isPatched: () => isPatched(info?.code ?? "") })),
    externals: loaded.flatMap(({ id, info }) =>
      [...(info?.importedIds ?? []), ...(info?.dynamicallyImportedIds ?? [])]
        .filter((imported) => !ids.has(imported))
        .map((specifier) => ({ specifier, from: isAbsolute(id) ? dirname(id) : undefined })),
    ),
  };
}

/** esbuild and Bun list what they took in, if `settings` asks for it. */
export function watchMetafile(
  build: Pick<EsbuildBuild, "onEnd">,
  settings: EsbuildBuild["initialOptions"],
  noble: NoblePatcher,
): void {
  const root = resolve(settings.absWorkingDir ?? ".");
  settings.metafile = true;
  build.onEnd(({ metafile }) => {
    const inputs = Object.entries(metafile?.inputs ?? {}).map(([path, { imports }]) => ({
      path: resolve(root, path),
      imports,
    }));
    const modules = inputs.map(({ path, imports }) => ({
      path,
      isPatched: () => imports.some((imported) => noble.isArithmetic(resolve(root, imported.path))),
    }));
    const externals = inputs.flatMap(({ path, imports }) =>
      imports.filter(({ external }) => external).map((imported) => ({ specifier: imported.path, from: dirname(path) })),
    );
    if (metafile) noble.report({ modules, externals }, true);
  });
}

/** A cache on disk keeps each file as it was patched last time, unless its version changes. */
export function watchWebpack(compiler: CachingCompiler, noble: NoblePatcher): void {
  for (const cache of [compiler.options.cache, compiler.options.experiments?.cache]) {
    if (typeof cache === "object" && cache.type !== "memory")
      cache.version = `${cache.version ?? ""}-powsmith-${noble.fingerprint(compiler.context)}`;
  }
  compiler.hooks.thisCompilation.tap("powsmith", ({ hooks }) =>
    hooks.finishModules.tap("powsmith", (found) => {
      const all = [...found];
      const modules = all.flatMap((module) =>
        module.resource
          ? { path: module.resource, isPatched: () => isPatched(String(module.originalSource()?.source())) }
          : [],
      );
      const externals = all
        .filter((module) => module.identifier().startsWith("external "))
        .map(({ userRequest = "" }) => ({ specifier: userRequest }));
      noble.report({ modules, externals }, true);
    }),
  );
}

function isEsModule({ manifest }: Package): boolean {
  return (
    manifest.type === "module" || JSON.stringify(manifest.exports ?? "").includes('"import"') || "module" in manifest
  );
}

/** Vitest leaves installed packages to Node, unless they are inlined. That is safe only for ES modules. */
export function inlinedInVitest(noble: NoblePatcher, root: string): RegExp[] {
  return noble
    .usersIn(root)
    .filter(isEsModule)
    .map(({ folder }) => new RegExp(`${withSlashes(folder).replace(/[^\w/]/g, "\\$&")}/(?!node_modules/)`));
}

export function warnOfCommonJsInVitest(noble: NoblePatcher, root: string): void {
  const names = noble.usersIn(root).flatMap((user) => (isEsModule(user) ? [] : String(user.manifest.name)));
  if (names.length > 0)
    noble.warn(
      `under Vitest, the noble in CommonJS packages is not patched (${names.join(", ")}); use powsmith patch-noble`,
    );
}

/** The imports of packages in a module that Vite's dev server runs on the server, which it leaves to Node. */
export function leftToNode(code: string, id: string, noExternal: unknown): Bundle["externals"] {
  const isTaken = (specifier: string): boolean =>
    [noExternal].flat().some((rule) => {
      const [name] = /^(?:@[^/]+\/)?[^/]+/.exec(specifier) ?? [""];
      if (typeof rule === "string") return rule.includes("*") ? name.startsWith(rule.split("*")[0]) : rule === name;
      return rule === true || (rule instanceof RegExp && rule.test(name));
    });
  return [...code.matchAll(/\b(?:from|import)\s*\(?["']([\w@][^"'\n:]*)["']/g)]
    .filter(([, specifier]) => !isTaken(specifier))
    .map(([, specifier]) => ({ specifier, from: dirname(id) }));
}
