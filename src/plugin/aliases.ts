// The paths that an import's name may stand for. A bundler works these out only for files that are on disk.
import { join, resolve } from "node:path";
import { nearestPackage } from "../project/outputs.js";
import { Tsconfigs } from "../project/tsconfig.js";

/** A name, or a pattern with a star, and what takes its place. */
export type Alias = readonly [pattern: string, target: string];

export class Aliases {
  private readonly ofBundler: readonly Alias[];
  private readonly tsconfigs: Tsconfigs = new Tsconfigs();

  constructor(ofBundler: readonly Alias[]) {
    this.ofBundler = ofBundler;
  }

  pathsFor(name: string, importer: string): string[] {
    const aliases = name.startsWith("#") ? [...this.ofBundler, ...subpathImports(importer)] : this.ofBundler;
    return [...aliases.flatMap((alias) => substitute(name, alias) ?? []), ...this.tsconfigs.pathsFor(name, importer)];
  }
}

/** webpack's `resolve.alias`, or esbuild's `alias`. A name stands for a folder too, unless it ends in $. */
export function aliasesIn(setting: unknown, root: string): Alias[] {
  const entries = Array.isArray(setting)
    ? setting.map(({ name, alias, onlyModule }) => [onlyModule ? `${name}$` : name, alias])
    : Object.entries(setting ?? {});
  return entries.flatMap(([name, targets]) =>
    textsIn(targets).flatMap((target): Alias[] => {
      const path = resolve(root, target);
      if (name.endsWith("$") || name.includes("*")) return [[name.replace(/\$$/, ""), path]];
      return [
        [name, path],
        [`${name.replace(/\/$/, "")}/*`, join(path, "*")],
      ];
    }),
  );
}

/** The `imports` of the nearest package.json, under any of their conditions. */
function subpathImports(importer: string): Alias[] {
  const { folder = "", manifest = {} } = nearestPackage(importer) ?? {};
  return Object.entries(manifest.imports ?? {}).flatMap(([name, targets]) =>
    textsIn(targets).map((target): Alias => [name, resolve(folder, target)]),
  );
}

function textsIn(value: unknown): string[] {
  return typeof value === "string" ? [value] : Object.values(value || {}).flatMap(textsIn);
}

function substitute(name: string, [pattern, target]: Alias): string | undefined {
  const [before, after] = pattern.split("*");
  if (after === undefined) return name === pattern ? target : undefined;
  if (!name.startsWith(before) || !name.endsWith(after)) return undefined;
  return target.replaceAll("*", () => name.slice(before.length, name.length - after.length));
}
