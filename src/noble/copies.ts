// Finds the installed copies of noble-curves, and the packages that use them.

import { readdirSync, readFileSync, realpathSync } from "node:fs";
import { basename, join } from "node:path";
import { requireOrder } from "../input/curve-source.js";
import type { Point } from "../math/affine.js";
import type { Curve } from "../math/curve.js";
import { digestOf } from "../project/cache.js";
import { foldersAbove, withSlashes } from "../project/paths.js";
import { textOf } from "./host/patcher.js";

export interface Copy {
  /** With every link followed. */
  readonly folder: string;
  readonly version: string;
  /** The same for copies whose code is the same. */
  readonly digest: string;
}

export interface Package {
  readonly folder: string;
  readonly manifest: Readonly<Record<string, unknown>>;
}

export interface Installed {
  readonly packages: readonly Package[];
  readonly copies: readonly Copy[];
}

export function findInstalled(root: string): Installed {
  const packages = findPackages(root);
  return { packages, copies: copiesAmong(packages) };
}

/** Every package that code in `root` can reach, however they are nested, linked or renamed. */
function findPackages(root: string): Package[] {
  const stores = new Set(storesAbove(root));
  const folders = new Set<string>();
  // A set's loop also visits what is added to it meanwhile.
  for (const store of stores) {
    for (const folder of packagesIn(store)) {
      folders.add(folder);
      stores.add(join(folder, "node_modules"));
      // pnpm puts a package's dependencies beside it.
      stores.add(foldersAbove(folder).find((above) => basename(above) === "node_modules") ?? store);
    }
  }
  return [...folders].sort().map((folder) => ({
    folder,
    manifest: { ...unlessUnreadable(() => JSON.parse(readFileSync(join(folder, "package.json"), "utf8"))) },
  }));
}

function storesAbove(folder: string): string[] {
  return foldersAbove(join(folder, "any")).map((above) => join(above, "node_modules"));
}

function packagesIn(store: string): string[] {
  const names = unlessUnreadable(() => readdirSync(store)) ?? [];
  return names.flatMap((name) => {
    if (name.startsWith("@")) return packagesIn(join(store, name));
    return name.startsWith(".") ? [] : (unlessUnreadable(() => realpathSync(join(store, name))) ?? []);
  });
}

function copiesAmong(packages: readonly Package[]): Copy[] {
  return packages
    .filter(({ manifest }) => manifest.name === "@noble/curves")
    .map(({ folder, manifest }) => ({
      folder,
      version: /^[\w.+-]{1,40}$/.exec(String(manifest.version))?.[0] ?? "of no version",
      digest: digestOf(...["package.json", ...scriptsIn(folder)].flatMap((file) => [file, textOf(join(folder, file))])),
    }));
}

/** A package's own JavaScript files, by their paths in it. */
export function scriptsIn(folder: string, prefix: string = ""): string[] {
  return (unlessUnreadable(() => readdirSync(join(folder, prefix), { withFileTypes: true })) ?? [])
    .flatMap((entry) => {
      const path = withSlashes(join(prefix, entry.name));
      if (entry.isDirectory()) return entry.name === "node_modules" ? [] : scriptsIn(folder, path);
      return /\.[cm]?js$/.test(path) ? [path] : [];
    })
    .sort();
}

/** Whether the text holds one of the curve's long numbers. */
export function mentions(text: string, curve: Curve): boolean {
  const numbers = [curve.p, requireOrder(curve).n, (curve.generator as Point).x[0]].filter(
    (value) => value >> 64n > 0n,
  );
  const lowered = text.toLowerCase();
  return numbers.some((value) => lowered.includes(value.toString(16)) || lowered.includes(String(value)));
}

/** The folder of the package that an import names, as code in `from` would find it. */
export function packageFor(specifier: string, from: string): string | undefined {
  const [name] = /^(?:@[^/]+\/)?[^/]+/.exec(specifier) ?? [""];
  for (const store of storesAbove(from)) {
    const folder = unlessUnreadable(() => realpathSync(join(store, name)));
    if (folder) return folder;
  }
  return undefined;
}

/** For the folder of each package that depends on a copy, directly or not: the folders of those copies. A copy counts too. */
export function usersOf(copies: readonly Copy[], packages: readonly Package[]): Map<string, string[]> {
  const dependents = new Map<string | undefined, string[]>();
  for (const { folder, manifest } of packages) {
    const lists = [manifest.dependencies, manifest.peerDependencies, manifest.optionalDependencies];
    for (const name of lists.flatMap((list) => Object.keys(list ?? {}))) {
      const dependency = packageFor(name, folder);
      dependents.set(dependency, [...(dependents.get(dependency) ?? []), folder]);
    }
  }
  const users = new Map<string, string[]>();
  for (const copy of copies) {
    const reached = new Set([copy.folder]);
    for (const folder of reached) {
      users.set(folder, [...(users.get(folder) ?? []), copy.folder]);
      for (const dependent of dependents.get(folder) ?? []) reached.add(dependent);
    }
  }
  return users;
}

function unlessUnreadable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
