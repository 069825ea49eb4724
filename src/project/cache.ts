// Remembers what the compiler derived from an output's source, and whether that source passed its checks. An entry
// that is missing, damaged or for another source is passed over, and a module with a secret never gets one.

import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { inPackage } from "../package.js";
import { foldersAbove } from "./paths.js";

export interface CacheEntry {
  readonly code: string;
  readonly declarations: string | undefined;
  readonly isChecked: boolean;
}

export class OutputCache {
  private readonly file: string | undefined;

  /** Each output has one file, which its next entry replaces. */
  constructor(outputPath: string, format: string) {
    this.file = cachePath(outputPath, format);
  }

  get isEmpty(): boolean {
    return this.file === undefined || !existsSync(this.file);
  }

  /** `inputs` are all that the entry was derived from. */
  read(inputs: readonly (string | Uint8Array)[]): CacheEntry | undefined {
    try {
      const [seal, json] = readFileSync(this.file ?? "", "utf8").split("\n");
      return seal === sealOf(inputs, json) ? JSON.parse(json) : undefined;
    } catch {
      return undefined;
    }
  }

  write(inputs: readonly (string | Uint8Array)[], entry: CacheEntry): void {
    if (this.file === undefined) return;
    const json = JSON.stringify(entry);
    try {
      mkdirSync(dirname(this.file), { recursive: true });
      writeFileSync(this.file, `${sealOf(inputs, json)}\n${json}`);
    } catch {
      // A folder that cannot be written only costs the next run its time.
    }
  }
}

/** A place in the cache that is nearest to `path`. Each path and key has its own. */
export function cachePath(path: string, key: string): string | undefined {
  const modules = nodeModulesAbove(path) ?? nodeModulesAbove(fileURLToPath(inPackage("package.json")));
  return modules && join(modules, ".cache", "powsmith", digestOf(path, key));
}

/** package.json pins the compiler, so a change of either changes the seal. */
function sealOf(inputs: readonly (string | Uint8Array)[], json: string): string {
  return digestOf(readFileSync(inPackage("package.json")), ...inputs, json);
}

function digestOf(...parts: (string | Uint8Array)[]): string {
  const hash = createHash("sha256");
  for (const part of parts) hash.update(`${part.length}:`).update(part);
  return hash.digest("hex");
}

function nodeModulesAbove(path: string): string | undefined {
  return foldersAbove(path)
    .map((folder) => join(folder, "node_modules"))
    .find(existsSync);
}
