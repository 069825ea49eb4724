// Finds the installed copies of noble-curves, and tells whether one is still as it was.

import { createHash } from "node:crypto";
import { readdirSync, readFileSync, realpathSync } from "node:fs";
import { basename, join } from "node:path";
import { foldersAbove } from "../project/paths.js";

export interface Copy {
  /** With every link followed. */
  readonly folder: string;
  readonly version: string;
}

/** The SHA-256 of some of a copy's files, by their paths in it. */
export type Hashes = Readonly<Record<string, string>>;

/** Every copy that code in `root` can reach through its packages, however they are nested, linked or renamed. */
export function findCopies(root: string): Copy[] {
  const stores = new Set(foldersAbove(join(root, "any")).map((folder) => join(folder, "node_modules")));
  const packages = new Set<string>();
  // A set's loop also visits what is added to it meanwhile.
  for (const store of stores) {
    for (const folder of packagesIn(store)) {
      packages.add(folder);
      stores.add(join(folder, "node_modules"));
      // pnpm puts a package's dependencies beside it.
      stores.add(foldersAbove(folder).find((above) => basename(above) === "node_modules") ?? store);
    }
  }
  return [...packages].sort().flatMap((folder) => copyAt(folder) ?? []);
}

function packagesIn(store: string): string[] {
  const names = unlessUnreadable(() => readdirSync(store)) ?? [];
  return names.flatMap((name) => {
    if (name.startsWith("@")) return packagesIn(join(store, name));
    return name.startsWith(".") ? [] : (unlessUnreadable(() => realpathSync(join(store, name))) ?? []);
  });
}

function copyAt(folder: string): Copy | undefined {
  const manifest = unlessUnreadable(() => JSON.parse(readFileSync(join(folder, "package.json"), "utf8")));
  if (manifest?.name !== "@noble/curves") return undefined;
  return { folder, version: /^[\w.+-]{1,40}$/.exec(manifest.version)?.[0] ?? "of no version" };
}

/** The copy that a file belongs to, which is at most a few folders up. */
export function copyHolding(file: string): Copy | undefined {
  return foldersAbove(file)
    .slice(0, 4)
    .flatMap((folder) => copyAt(folder) ?? [])[0];
}

export function hashOf(text: string): string {
  return createHash("sha256").update(text).digest("hex");
}

export function isIntact(folder: string, hashes: Hashes): boolean {
  return Object.entries(hashes).every(
    ([file, hash]) => unlessUnreadable(() => hashOf(readFileSync(join(folder, file), "utf8"))) === hash,
  );
}

function unlessUnreadable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
