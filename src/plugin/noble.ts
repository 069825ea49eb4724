// Patches the installed copies of noble-curves as a bundler reads them.

import { dirname, join, relative, resolve } from "node:path";
import { createUnplugin, type UnpluginOptions } from "unplugin";
import { type Copy, copyHolding, hashOf, isIntact } from "../noble/copies.js";
import { patchedText } from "../noble/insertions.js";
import { describeCopy, listCopies, type Patching, type PatchOptions, planPatching } from "../noble/patch.js";
import { cachePath } from "../project/cache.js";
import { fileHost, type WarningOption } from "../project/host.js";
import { filesFor } from "../project/outputs.js";
import { withSlashes } from "../project/paths.js";
import { writeFiles } from "../project/write.js";
import type { Serving } from "./serve.js";

interface Prepared extends Patching {
  /** The arithmetic is a real file in the cache, which every bundler can resolve, from `require` too. */
  readonly arithmetic: string;
}

export class NoblePatcher {
  private readonly options: PatchOptions;
  private readonly warn: (message: string) => void;
  private readonly copyIn: Map<string, Copy | undefined> = new Map();
  private readonly warned: Set<string> = new Set();
  private prepared: Promise<Prepared> | undefined;

  constructor(options: PatchOptions, listeners: WarningOption) {
    this.options = options;
    this.warn = fileHost(".", listeners).warn;
  }

  /** Checks and lists the copies, once. */
  async start(root: string, loadsWasm: Serving["loadsWasm"]): Promise<void> {
    this.prepared ??= this.prepare(resolve(root), loadsWasm).catch((error) => {
      this.prepared = undefined;
      throw error;
    });
    await this.prepared;
  }

  readonly hooks = {
    transformInclude: (id: string): boolean => this.copyOf(id) !== undefined,
    transform: (code: string, id: string): Promise<{ code: string; map: null } | undefined> => this.patch(code, id),
  } satisfies Partial<UnpluginOptions>;

  /** Vite's dev server bundles packages ahead, with none of its plugins. It keeps the result until a name here changes. */
  forPreBundling(isRolldown: boolean, start: () => Promise<void>): object {
    const name = `powsmith-noble-${hashOf(JSON.stringify(this.options)).slice(0, 8)}`;
    const plugin = createUnplugin(() => ({ name, buildStart: start, ...this.hooks }));
    return isRolldown
      ? { rolldownOptions: { plugins: [plugin.rolldown()] } }
      : { esbuildOptions: { plugins: [plugin.esbuild()] } };
  }

  private async prepare(root: string, loadsWasm: Serving["loadsWasm"]): Promise<Prepared> {
    const folder = cachePath(join(root, "noble"), JSON.stringify(this.options)) ?? join(root, "node_modules");
    const imports = (this.options.wasm ?? "inline") !== "inline" && (await loadsWasm(join(folder, "noble.field.wasm")));
    const patching = await planPatching(imports ? this.options : { ...this.options, wasm: "inline" }, {
      root,
      host: fileHost(root, { onWarning: this.warn }),
      command: "The plugin's patchNoble option",
      stem: "./noble",
    });
    const arithmetic = join(folder, `noble-${hashOf(patching.code).slice(0, 8)}.mjs`);
    writeFiles(filesFor(arithmetic, { ...patching, secret: false, functions: [] }));
    for (const line of listCopies(patching)) console.error(`powsmith: ${line}`);
    return { ...patching, arithmetic };
  }

  private copyOf(id: string): Copy | undefined {
    const [path] = id.split("?");
    if (id.startsWith("\0") || !/\.[cm]?js$/.test(path)) return undefined;
    if (!this.copyIn.has(dirname(path))) this.copyIn.set(dirname(path), copyHolding(path));
    return this.copyIn.get(dirname(path));
  }

  private async patch(code: string, id: string): Promise<{ code: string; map: null } | undefined> {
    const copy = this.copyOf(id);
    const prepared = await this.prepared;
    if (!copy || !prepared) return undefined;
    const file = withSlashes(relative(copy.folder, id.split("?")[0]));
    const patches = prepared.copies.flatMap(({ patch }) => patch ?? []);
    const isPatchable = patches.some(({ insertions }) => file in insertions);
    const isKnown = prepared.copies.some(({ folder }) => folder === copy.folder);
    if (isKnown && !isPatchable) return undefined;

    const patch = patches.find(({ hashes }) => isIntact(copy.folder, hashes));
    const insertions = patch?.insertions[file];
    if (insertions && hashOf(code) === patch.hashes[file])
      // Every line keeps its number, so the source maps that there are stay good.
      return { code: patchedText(code, insertions, withSlashes(prepared.arithmetic)), map: null };
    const hasFailed = prepared.copies.some((own) => own.folder === copy.folder && !own.patch);
    if ((!patch || insertions) && !hasFailed && !this.warned.has(copy.folder)) {
      this.warned.add(copy.folder);
      const cause = patch ? `another plugin has changed ${file}` : "it is not as it was when the build started";
      this.warn(`${describeCopy(copy)} is left as it is: ${cause}`);
    }
    return undefined;
  }
}
