// Patches the installed copies of noble-curves as a bundler reads them, and says what it really changed.

import { dirname, isAbsolute, join, relative, resolve } from "node:path";
import type { Passed } from "../noble/check.js";
import { type Copy, findInstalled, type Installed, type Package, packageFor, usersOf } from "../noble/copies.js";
import { copyHolding, hashOf, type Patcher, patcherFor, textOf } from "../noble/host/patcher.js";
import type { PatchOptions } from "../noble/job.js";
import { buildArithmetic, type CheckedCopy, checkCopies, type PatchSettings } from "../noble/patch.js";
import { describeCopy, describeOutOfReach, describeVerdict, shortfallOf } from "../noble/report.js";
import { cachePath, digestOf, ownDigest } from "../project/cache.js";
import { fileHost, type WarningOption } from "../project/host.js";
import { filesFor } from "../project/outputs.js";
import { withSlashes } from "../project/paths.js";
import { writeFiles } from "../project/write.js";
import type { Serving } from "./serve.js";

/** What a build took in, and the imports that it left for the program to load. */
export interface Bundle {
  readonly modules: readonly { readonly path: string; isPatched(): boolean }[];
  readonly externals: readonly { readonly specifier: string; readonly from?: string }[];
}

interface Project extends Installed {
  readonly root: string;
  users?: Map<string, string[]>;
}

interface Prepared {
  readonly copies: readonly CheckedCopy[];
  /** The arithmetic is a real file in the cache, which every bundler can resolve, from `require` too. */
  readonly arithmetic: string;
}

export class NoblePatcher {
  private readonly options: PatchOptions;
  private readonly onWarning: (message: string) => void;
  private readonly said: Set<string> = new Set();
  private installed: Project | undefined;
  private preparing: Promise<Prepared> | undefined;
  private prepared: Prepared | undefined;
  private patcher: Patcher | undefined;

  constructor(options: PatchOptions, listeners: WarningOption) {
    this.options = options;
    this.onWarning = fileHost(".", listeners).warn;
  }

  /** Changes with all that decides a patched file. A bundler's own cache must follow it. */
  fingerprint(root: string): string {
    const copies = this.installedIn(root).copies.flatMap(({ folder, digest }) => [folder, digest]);
    return digestOf(ownDigest(), JSON.stringify(this.options), ...copies).slice(0, 16);
  }

  /** For the start of each build. The copies are checked once. */
  async start(root: string, loadsWasm: Serving["loadsWasm"]): Promise<void> {
    this.preparing ??= this.prepare(resolve(root), loadsWasm).catch((error) => {
      this.preparing = this.installed = undefined;
      throw error;
    });
    this.prepared = await this.preparing;
    const { copies, arithmetic } = this.prepared;
    const patches = copies.flatMap(({ verdict }): Passed[] => ("refusal" in verdict ? [] : [verdict]));
    const path = withSlashes(arithmetic);
    this.patcher = patcherFor(patches, { forImport: path, forRequire: path }, (folder, cause) =>
      this.refuse(folder, cause),
    );
  }

  /** Whether a module is a file of a copy. */
  concerns(id: string): boolean {
    const [path] = id.split("?");
    return isAbsolute(path) && /\.js$/.test(path) && this.mayBeNoble(path) && copyHolding(path) !== undefined;
  }

  /** Turbopack can import the arithmetic only by a relative path. */
  patch(code: string, id: string, by: "absolute" | "relative" = "absolute"): { code: string; map: null } | undefined {
    const [path] = id.split("?");
    const patched = this.patcher?.(path, () => code);
    if (patched === undefined) return undefined;
    const { arithmetic = "" } = this.prepared ?? {};
    const quoted = (specifier: string): string => JSON.stringify(withSlashes(specifier));
    const specifier = by === "absolute" ? arithmetic : `./${relative(dirname(path), arithmetic)}`;
    return { code: patched.replaceAll(quoted(arithmetic), () => quoted(specifier)), map: null };
  }

  /** The other files that decide how this one is patched: the arithmetic, and those of its copy that were checked. */
  filesBehind(path: string): string[] {
    const { copies = [], arithmetic = [] } = this.prepared ?? {};
    const checked = copies
      .filter(({ folder }) => folder === copyHolding(path))
      .flatMap(({ folder, verdict }) =>
        Object.keys("refusal" in verdict ? {} : verdict.hashes).map((file) => join(folder, file)),
      );
    return checked.concat(arithmetic);
  }

  isArithmetic(path: string): boolean {
    return withSlashes(path) === withSlashes(this.prepared?.arithmetic ?? "");
  }

  /** A dev server has no end, so it says this of each module as it comes. `isWhole` is for a finished build. */
  report({ modules, externals }: Bundle, isWhole: boolean): void {
    const { copies = [] } = this.prepared ?? {};
    const external = new Set(externals.flatMap((imported) => this.reportExternal(imported)));
    for (const copy of copies) {
      const { folder, verdict } = copy;
      const insertions = "refusal" in verdict ? {} : verdict.insertions;
      const fileOf = (path: string): string => withSlashes(relative(folder, path.split("?")[0]));
      const taken = modules.filter(
        ({ path }) => withSlashes(path).startsWith(withSlashes(folder)) && fileOf(path) in insertions,
      );
      const unchanged = taken.find(({ isPatched }) => !isPatched());
      if (unchanged) this.refuse(folder, `another plugin loaded ${fileOf(unchanged.path)} before powsmith could`);
      if (!isWhole && taken.length === 0) continue;
      const unused = external.has(folder) ? "left external" : "not in this bundle";
      if (taken.length > 0) this.say(unchanged ? `${describeCopy(copy)}: not patched` : describeVerdict(copy));
      else this.say(Object.keys(insertions).length > 0 ? `${describeCopy(copy)}: ${unused}` : describeVerdict(copy));
    }
  }

  /** The packages through which a program can reach a copy, the copies included. */
  usersIn(root: string): Package[] {
    return this.installedIn(root).packages.filter(({ folder }) => this.copiesUsedBy(folder).length > 0);
  }

  private copiesUsedBy(folder: string | undefined): string[] {
    const { installed } = this;
    if (!installed || folder === undefined) return [];
    installed.users ??= usersOf(installed.copies, installed.packages);
    return installed.users.get(folder) ?? [];
  }

  /** Returns the folders of the copies that the import leads to. */
  private reportExternal({ specifier, from = this.installed?.root ?? "." }: Bundle["externals"][number]): string[] {
    const inside = ({ folder }: Package): boolean => specifier.startsWith(join(folder, "/"));
    const folder = isAbsolute(specifier)
      ? this.installed?.packages.findLast(inside)?.folder
      : packageFor(specifier, from);
    const used = this.copiesUsedBy(folder);
    const name = this.installed?.packages.find((found) => found.folder === folder)?.manifest.name;
    for (const copy of this.prepared?.copies ?? []) {
      if (!used.includes(copy.folder) || "refusal" in copy.verdict || copy.verdict.curves.length === 0) continue;
      const mend = "Bundle it, or run the program with the file of powsmith patch-noble";
      this.warn(
        `${describeCopy(copy)} is not patched where ${name} loads it, as the build leaves that external. ${mend}`,
      );
    }
    return used;
  }

  /** Spares most modules a look at the disk. */
  private mayBeNoble(path: string): boolean {
    const inside = ({ folder }: Copy): boolean => withSlashes(path).startsWith(withSlashes(folder));
    return /noble|modular\.js$/.test(path) || (this.installed?.copies.some(inside) ?? true);
  }

  private installedIn(root: string): Project {
    if (this.installed?.root !== resolve(root)) {
      this.installed = { root: resolve(root), ...findInstalled(root) };
    }
    return this.installed;
  }

  private async prepare(root: string, loadsWasm: Serving["loadsWasm"]): Promise<Prepared> {
    const { options } = this;
    const folder = cachePath(join(root, "noble"), JSON.stringify(options)) ?? join(root, "node_modules");
    const { wasm = "inline" } = options;
    const imports = wasm !== "inline" && (await loadsWasm(join(folder, "noble.field.wasm")));
    const settings: PatchSettings = {
      root,
      host: fileHost(root, { onWarning: (message) => this.warn(message) }),
      command: "The plugin's patchNoble option",
      stem: "./noble",
      delivery: { wasm: imports ? wasm : "inline", wat: false },
      onStep: (line) => console.error(`powsmith: ${line}`),
    };
    const copies = await checkCopies(this.installedIn(root), options, settings);
    const built = await buildArithmetic(options, settings);
    const arithmetic = join(folder, `noble-${hashOf(built.code).slice(0, 8)}.mjs`);
    writeFiles(filesFor(arithmetic, { ...built, secret: false, functions: [] }));
    for (const shortfall of copies.flatMap((copy) => shortfallOf(copy) ?? [])) this.warn(shortfall);
    for (const line of describeOutOfReach(this.installedIn(root))) this.say(line);
    return { copies, arithmetic };
  }

  /** Once for each copy. One that failed the check has had its warning. */
  private refuse(folder: string, cause: string): void {
    const copy = this.prepared?.copies.find((known) => known.folder === folder);
    if (this.said.has(folder) || (copy && "refusal" in copy.verdict)) return;
    this.said.add(folder);
    const version = /"version"\s*:\s*"([\w.+-]+)"/.exec(textOf(join(folder, "package.json")))?.[1] ?? "of no version";
    this.warn(`${describeCopy({ folder, version })} is left as it is: ${cause}`);
  }

  warn(message: string): void {
    if (!this.said.has(message)) this.onWarning(message);
    this.said.add(message);
  }

  private say(line: string): void {
    if (!this.said.has(line)) console.error(`powsmith: ${line}`);
    this.said.add(line);
  }
}
