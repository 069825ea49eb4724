// Puts the insertions into noble's files, and only into the very text that was checked.

import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";

/** Text that goes into a line which, without its indentation, is `before` and then `after`. */
export interface Insertion {
  readonly place: string;
  readonly line: number;
  readonly before: string;
  readonly insert: string;
  readonly after: string;
}

/** It serves any copy whose files have these hashes. The keys are paths in the copy. */
export interface Patch {
  readonly hashes: Readonly<Record<string, string>>;
  readonly insertions: Readonly<Record<string, readonly Insertion[]>>;
}

/** What a patched file loads the arithmetic by. */
export interface Specifiers {
  readonly forImport: string;
  readonly forRequire: string;
}

export const PATH_MARK: string = "POWSMITH_PATH";

/** Every copy loads this file, so a copy that has no patch is noticed by it. */
const COMMON_FILE: string = "modular.js";

/** How far a file may lie below its package's folder. */
const DEEPEST: number = 4;

/** From a file to its patched text, or to nothing. */
export type Patcher = (path: string, source: () => string) => string | undefined;

/** `refuse` hears of each copy that stays as it is. */
export function patcherFor(
  patches: readonly Patch[],
  specifiers: Specifiers,
  refuse: (folder: string, cause: string) => void,
): Patcher {
  const names = new Set([COMMON_FILE]);
  for (const { insertions } of patches) for (const file of Object.keys(insertions)) names.add(basename(file));
  const patchesByFolder = new Map<string, Patch | undefined>();

  return (path, source) => {
    const folder = names.has(basename(path)) ? copyHolding(path) : undefined;
    if (folder === undefined) return undefined;
    if (!patchesByFolder.has(folder)) {
      const fitting = patches.find((patch) => fits(patch, folder));
      patchesByFolder.set(folder, fitting);
      if (!fitting) refuse(folder, "it has changed since the check, or did not pass it");
    }
    const patch = patchesByFolder.get(folder);
    const file = relative(folder, path).replace(/\\/g, "/");
    const insertions = patch?.insertions[file];
    if (!patch || !insertions) return undefined;

    const [given, checked] = [source(), textOf(path)];
    if (isPatched(given)) return undefined;
    if (hashOf(checked) === patch.hashes[file] && withoutSourceMap(given) === withoutSourceMap(checked))
      return withInsertions(given, insertions, specifiers);
    refuse(folder, `another loader or plugin has changed ${file}`);
    return undefined;
  };
}

/** Each line keeps its number, so source maps and stack traces stay good. */
export function withInsertions(text: string, insertions: readonly Insertion[], specifiers: Specifiers): string {
  const lines = text.split("\n");
  // From the last to the first, as a line may have several.
  for (const { line, before, insert } of [...insertions].reverse()) {
    const old = lines[line - 1] ?? "";
    const column = old.length - old.trimStart().length + before.length;
    const path = JSON.stringify(insert.startsWith("import") ? specifiers.forImport : specifiers.forRequire);
    lines[line - 1] = old.slice(0, column) + insert.replace(PATH_MARK, () => path) + old.slice(column);
  }
  return lines.join("\n");
}

export function isPatched(text: string): boolean {
  return /\.fast[A-Z]\w+\(/.test(text) && text.includes("powsmith");
}

function fits({ hashes }: Patch, folder: string): boolean {
  return Object.entries(hashes).every(([file, hash]) => hashOf(textOf(join(folder, file))) === hash);
}

/** The folder of the copy of @noble/curves that a file belongs to. */
export function copyHolding(path: string): string | undefined {
  for (let folder = dirname(path), depth = 0; depth < DEEPEST; folder = dirname(folder), depth++) {
    if (/"name"\s*:\s*"@noble\/curves"/.test(textOf(join(folder, "package.json")))) return folder;
  }
  return undefined;
}

/** Some tools blank the comment that names a source map, or put the map in its place. */
function withoutSourceMap(text: string): string {
  return text.replace(/^\/\/# sourceMappingURL=.*$/gm, "").trimEnd();
}

/** A file that cannot be read is empty. */
export function textOf(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
}

export function hashOf(text: string): string {
  return createHash("sha256").update(text).digest("hex");
}
