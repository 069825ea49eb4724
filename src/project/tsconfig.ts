// What powsmith needs to know of the tsconfig.json that a file belongs to.

import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type * as Tsconfig from "get-tsconfig";
import { requireCommonJs } from "../package.js";
import { foldersAbove, shownPath, targetOf } from "./paths.js";

interface Project extends Tsconfig.TsConfigResult {
  readonly includes: Tsconfig.FileMatcher;
  readonly pathsFor: Tsconfig.PathsMatcher | undefined;
}

/** Reads each tsconfig once. */
export class Tsconfigs {
  private readonly projects: Map<string, Project | undefined> = new Map();
  private readonly byFile: Map<string, Project[]> = new Map();

  /** The referenced config that includes the file, if there is one, and then the nearest. */
  of(path: string): Project[] {
    const found = this.byFile.get(path) ?? this.find(resolve(path));
    this.byFile.set(path, found);
    return found;
  }

  /** The paths that `paths` and `baseUrl` make of a name that the file at `importer` imports. */
  pathsFor(name: string, importer: string): string[] {
    return this.of(importer).flatMap(({ pathsFor }) => pathsFor?.(name) ?? []);
  }

  private find(path: string): Project[] {
    const file = foldersAbove(path)
      .flatMap((folder) => ["tsconfig.json", "jsconfig.json"].map((name) => join(folder, name)))
      .find(existsSync);
    const nearest = file === undefined ? undefined : this.read(file);
    if (!nearest) return [];
    const referenced = this.referencedBy(nearest, new Set([targetOf(nearest.path)]));
    // A bundler also takes files that the compiler does not, such as .vue. They go with the TypeScript beside them.
    const [owner] = [path, `${path}.ts`].flatMap((name) => referenced.filter(({ includes }) => includes(name)));
    return owner ? [owner, nearest] : [nearest];
  }

  /** Each comes after those that it refers to, as a file in both is theirs. */
  private referencedBy({ path, config }: Project, seen: Set<string>): Project[] {
    return [config.references ?? []].flat().flatMap((reference) => {
      if (typeof reference?.path !== "string") return [];
      const target = resolve(dirname(path), reference.path);
      const project = this.read(target.endsWith(".json") ? target : join(target, "tsconfig.json"));
      if (!project || seen.has(targetOf(project.path))) return [];
      return [...this.referencedBy(project, seen.add(targetOf(project.path))), project];
    });
  }

  private read(path: string): Project | undefined {
    if (!this.projects.has(path)) this.projects.set(path, readProject(path));
    return this.projects.get(path);
  }
}

function readProject(path: string): Project | undefined {
  const { parseTsconfig, createFilesMatcher, createPathsMatcher } = requireCommonJs<typeof Tsconfig>("get-tsconfig");
  const config = attempt(() => parseTsconfig(path));
  return (
    config && {
      path,
      config,
      includes: attempt(() => createFilesMatcher({ path, config })) ?? (() => undefined),
      pathsFor: attempt(() => createPathsMatcher({ path, config }) ?? undefined),
    }
  );
}

/** What cannot be read is the compiler's to report. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

const BEFORE_BIGINT: RegExp = /^es(?:[3567]|201\d)$/i;

export function warnOfTarget(path: string, warn: (message: string) => void): void {
  const tsconfig = /\.m?ts$/.test(path) ? new Tsconfigs().of(path).at(0) : undefined;
  const { target = "", lib } = tsconfig?.config.compilerOptions ?? {};
  const lacksBigint = lib && !lib.some((name) => /^es(?:20[2-9]\d|next)(?:\.bigint|\.full)?$/i.test(name));
  const cause = BEFORE_BIGINT.test(target)
    ? `has the target ${target.toUpperCase()}`
    : lacksBigint && "has no ES2020 in its lib";
  if (tsconfig && cause)
    warn(
      `${shownPath(tsconfig.path)} ${cause}, and ${shownPath(resolve(path))} uses bigint; raise it to ES2020 or later`,
    );
}
