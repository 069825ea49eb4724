// Hooks into Node's or Bun's loading of modules. Where that cannot be done safely, the program runs as before and is told why.

import { Buffer } from "node:buffer";
import Module from "node:module";
import process from "node:process";
import { setTimeout } from "node:timers";
import { fileURLToPath } from "node:url";
import workerThreads from "node:worker_threads";
import { type Patch, type Patcher, patcherFor, textOf } from "./patcher.js";

interface Loaded {
  readonly source?: string | Uint8Array | null;
}

interface Hooks {
  load?(url: string, context: object, next: (url: string, context: object) => Loaded): Loaded;
  resolve?(name: string, context: { parentURL?: string }, next: (name: string, context: object) => object): object;
}

/** The parts of `node:module` that Node's types lack. */
interface Loaders {
  registerHooks(hooks: Hooks): unknown;
  readonly prototype: { _compile(source: string, path: string, ...rest: unknown[]): unknown };
}

/** As much of the global `Bun` as is needed here. */
interface BunRuntime {
  plugin(plugin: { name: string; setup(build: { onLoad: BunLoadHook }): void }): void;
}

type BunLoadHook = (files: { filter: RegExp }, load: (file: { path: string }) => object | undefined) => void;

/** The first that was tried. Some earlier ones take all that a plugin loads for an ES module. */
const FIRST_BUN: string = "1.5.0";

/**
 * For each major version of Node, the first whose `module.registerHooks` is sound. In earlier ones, any such hook
 * crashes programs that use `require.cache` or a second loader. The last holds for all later versions too.
 */
const FIRST_SOUND_NODES: readonly string[] = ["22.22.3", "24.11.1", "25.2.1"];

/** Time enough for the other preloaded files to run. */
const ENTRY_MILLISECONDS: number = 1000;

const NOT_PRELOADED: string =
  "this file was not preloaded, so a copy of @noble/curves that was imported before it or beside it is not patched";

const warnings: Set<string> = new Set();

export function installHooks(patches: readonly Patch[], ownUrl: string): void {
  const objection = objectionToHost();
  if (objection !== undefined) {
    warn(`@noble/curves is not patched: ${objection}`);
    return;
  }
  const ownPath: string = fileURLToPath(ownUrl);
  // A plain path still works if another loader turns the import into a `require`.
  const specifiers = { forImport: ownUrl === `file://${ownPath}` ? ownPath : ownUrl, forRequire: ownPath };
  const patched = patcherFor(patches, specifiers, (folder, cause) =>
    warn(`${folder} is not patched: ${cause}. After an upgrade, run powsmith patch-noble again`),
  );
  if (process.versions.bun) hookIntoBun(patched, ownUrl);
  else hookIntoNode(patched, ownUrl);
}

function hookIntoBun(patched: Patcher, ownUrl: string): void {
  const bun: BunRuntime = Reflect.get(globalThis, "Bun");
  const load = ({ path }: { path: string }): object | undefined => {
    const contents = patched(path, () => textOf(path));
    return contents === undefined ? undefined : { contents, loader: "js" };
  };
  bun.plugin({ name: "powsmith", setup: (build) => build.onLoad({ filter: /\.js$/ }, load) });
  const isPreloaded =
    process.execArgv.some((flag: string) => /^(?:--preload|--import|--require|-r)\b/.test(flag)) ||
    textOf("bunfig.toml").includes(ownUrl.replace(/^.*\//, ""));
  if (!isPreloaded) warn(`${NOT_PRELOADED}. Give it to Bun with --preload`);
}

function hookIntoNode(patched: Patcher, ownUrl: string): void {
  const loaders = Module as unknown as Loaders;
  loaders.registerHooks({
    load(url, context, next) {
      const loaded = next(url, context);
      if (!url.startsWith("file:")) return loaded;
      const path: string = fileURLToPath(url);
      const given = (): string => (loaded.source ? Buffer.from(loaded.source).toString() : textOf(path));
      // A tracer, such as OpenTelemetry's, wraps a module under its URL with a query. The module itself comes later.
      const [plainUrl = url, query] = url.split("?");
      if (query !== undefined && given().includes(plainUrl)) return loaded;
      const source = patched(path, given);
      return source === undefined ? loaded : { ...loaded, source };
    },
  });

  // A loader that reads CommonJS files by itself, as tsx does, passes the hook by. It still compiles them here.
  const compile = loaders.prototype._compile;
  loaders.prototype._compile = function (source, path, ...rest) {
    return compile.call(this, patched(String(path), () => source) ?? source, path, ...rest);
  };

  const flags = `${process.execArgv.join(" ")} ${process.env.NODE_OPTIONS ?? ""}`;
  const ownName = fileURLToPath(ownUrl).replace(/^.*[\\/]/, "");
  const beforeOwnName = flags.slice(0, Math.max(0, flags.indexOf(ownName)));
  const flag = beforeOwnName.match(/--import|--require|-r /g)?.pop();
  if (flag === undefined) warnIfLate(loaders);
  if (flag === "--import") warnOfEvalWorkers();
  // Vitest runs tests in processes of its own, which get its environment and not its flags.
  if (/[\\/]vitest(?:\.mjs)?$/.test(process.argv[1] ?? "") && !process.env.NODE_OPTIONS?.includes(ownName))
    process.env.NODE_OPTIONS = `${process.env.NODE_OPTIONS ?? ""} --import ${ownUrl}`;
}

function objectionToHost(): string | undefined {
  const { node = "0", bun, deno } = process.versions as Record<string, string | undefined>;
  const isBefore = (version: string, other: string): boolean =>
    version.localeCompare(other, "en", { numeric: true }) < 0;
  if (deno) return "this file is for Node and Bun, and this is Deno. Use powsmith's bundler plugin";
  if (bun)
    return isBefore(bun, FIRST_BUN)
      ? `this is Bun ${bun}. Use powsmith's bundler plugin, or Bun ${FIRST_BUN}+`
      : undefined;
  const majorOf = (version: string): number => Number.parseInt(version, 10);
  const first =
    FIRST_SOUND_NODES.find((version) => majorOf(version) === majorOf(node)) ?? FIRST_SOUND_NODES.slice(-1).join();
  if (isBefore(node, first))
    return `Node ${node} lacks sound module hooks. Use powsmith's bundler plugin, or Node ${FIRST_SOUND_NODES.join("+, ")}+`;
  return Reflect.get(process.features, "require_module") ? undefined : "require() of ES modules is turned off";
}

/** Node loads all of a program's static imports before it runs any. So this file must come before the program's entry. */
function warnIfLate(loaders: Loaders): void {
  let isInTime = false;
  loaders.registerHooks({
    resolve(name, context, next) {
      if (context.parentURL === undefined) isInTime = true;
      return next(name, context);
    },
  });
  const check = (): void => {
    if (!isInTime) warn(`${NOT_PRELOADED}. Give it to Node with --import`);
  };
  setTimeout(check, ENTRY_MILLISECONDS).unref();
  process.once("exit", check);
}

/** Node runs no `--import` in a worker that is given its code as text. */
function warnOfEvalWorkers(): void {
  workerThreads.Worker = new Proxy(workerThreads.Worker, {
    construct(Worker, inputs, Subclass) {
      if (inputs[1]?.eval)
        warn(
          "@noble/curves is not patched in a worker with eval: true. For that, give this file to Node with --require",
        );
      return Reflect.construct(Worker, inputs, Subclass);
    },
  });
  Module.syncBuiltinESMExports();
}

function warn(message: string): void {
  if (warnings.has(message)) return;
  warnings.add(message);
  const warning = Object.assign(new Error(message), { name: "PowsmithWarning" });
  // `emitWarning` waits for the next tick, which a program that is exiting does not have.
  process.emit("warning", warning);
}
