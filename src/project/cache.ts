// Remembers what the compiler derived from an output's source, and whether that source passed its checks. An entry
// that is missing, damaged or for another source is passed over, and a module with a secret never gets one.

import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { IS_BUILT, inPackage } from "../package.js";
import { foldersAbove } from "./paths.js";

export interface CacheEntry {
  readonly code: string;
  readonly declarations: string | undefined;
  readonly isChecked: boolean;
}

export class OutputCache<Entry = CacheEntry> {
  private readonly file: string | undefined;

  /** Each output has one file, which its next entry replaces. */
  constructor(outputPath: string, format: string) {
    this.file = cachePath(outputPath, format);
  }

  get isEmpty(): boolean {
    return this.file === undefined || !existsSync(this.file);
  }

  /** `inputs` are all that the entry was derived from. */
  read(inputs: readonly (string | Uint8Array)[]): Entry | undefined {
    try {
      const [seal, json] = readFileSync(this.file ?? "", "utf8").split("\n");
      return seal === sealOf(inputs, json) ? JSON.parse(json) : undefined;
    } catch {
      return undefined;
    }
  }

  write(inputs: readonly (string | Uint8Array)[], entry: Entry): void {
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

function sealOf(inputs: readonly (string | Uint8Array)[], json: string): string {
  return digestOf(ownDigest(), ...inputs, json);
}

let knownDigest: string | undefined;

/** Changes with powsmith's own code, and with the versions that its package.json pins. */
export function ownDigest(): string {
  const filesIn = (folder: string): Uint8Array[] =>
    readdirSync(inPackage(folder), { recursive: !IS_BUILT, encoding: "utf8" })
      .filter((name) => /\.(?:c?js|hbs)$|(?<!\.d)\.ts$/.test(name))
      .sort()
      .map((name) => readFileSync(inPackage(`${folder}/${name}`)));
  const folders = IS_BUILT ? ["dist", "dist/cli", "dist/noble", "dist/plugin"] : ["src", "templates"];
  knownDigest ??= digestOf(readFileSync(inPackage("package.json")), ...folders.flatMap(filesIn));
  return knownDigest;
}

export function digestOf(...parts: (string | Uint8Array)[]): string {
  const hash = createHash("sha256");
  for (const part of parts) hash.update(`${part.length}:`).update(part);
  return hash.digest("hex");
}

function nodeModulesAbove(path: string): string | undefined {
  return foldersAbove(path)
    .map((folder) => join(folder, "node_modules"))
    .find(existsSync);
}
