// What powsmith needs to know of the tsconfig.json nearest to a file.

import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import type * as Tsconfig from "get-tsconfig";
import { requireCommonJs } from "../package.js";
import { shownPath } from "./host.js";
import { foldersAbove } from "./paths.js";

function library(): typeof Tsconfig {
  return requireCommonJs<typeof Tsconfig>("get-tsconfig");
}

/** One that cannot be read is the compiler's to report. */
function tsconfigFor(path: string): Tsconfig.TsConfigResult | undefined {
  const candidates = foldersAbove(path).flatMap((folder) =>
    ["tsconfig.json", "jsconfig.json"].map((name) => join(folder, name)),
  );
  const file = candidates.find(existsSync);
  try {
    return file === undefined ? undefined : { path: file, config: library().parseTsconfig(file) };
  } catch {
    return undefined;
  }
}

const BEFORE_BIGINT: RegExp = /^es(?:[3567]|201\d)$/i;

export function warnOfTarget(path: string, warn: (message: string) => void): void {
  const tsconfig = /\.m?ts$/.test(path) ? tsconfigFor(path) : undefined;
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

/** For the imports of the file at `importer`: the paths that its `paths` and `baseUrl` make of a name. */
export function tsconfigPaths(importer: string): (name: string) => string[] {
  const tsconfig = tsconfigFor(importer);
  try {
    return (tsconfig && library().createPathsMatcher(tsconfig)) || (() => []);
  } catch {
    return () => [];
  }
}
