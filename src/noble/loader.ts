// Runs a copy of noble in this process, apart from Node's own modules, so that it can be there twice: patched and not.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, posix } from "node:path";
import { compileFunction } from "node:vm";
import { answer } from "../compiler/questions.js";

export type Exports = Record<string, unknown>;

/** What a patched file calls the arithmetic, while it is checked. */
export const ARITHMETIC: string = "powsmith:arithmetic";

export class Loader {
  /** The text of each file that has run, as it is on disk, by its path in the copy. */
  readonly texts: Map<string, string> = new Map();
  private readonly modules: Map<string, { exports: Exports }> = new Map();
  private readonly folder: string;
  private readonly patch: (file: string, text: string) => string;

  constructor(folder: string, patch: Loader["patch"] = (_, text) => text, arithmetic: Exports = {}) {
    this.folder = folder;
    this.patch = patch;
    this.modules.set(ARITHMETIC, { exports: arithmetic });
  }

  load(file: string): Exports {
    const known = this.modules.get(file);
    if (known) return known.exports;
    const path = join(this.folder, file);
    const text = readFileSync(path, "utf8");
    const module = { exports: {} };
    this.texts.set(file, text);
    this.modules.set(file, module);
    const require = (name: string): unknown => {
      if (name.startsWith(".")) return this.load(posix.join(dirname(file), name));
      return name === ARITHMETIC ? this.load(name) : createRequire(path)(name);
    };
    const run = compileFunction(asCommonJs(this.patch(file, text)), ["module", "exports", "require"], {
      filename: path,
    });
    run(module, module.exports, require);
    return module.exports;
  }
}

/** Most files are the same patched as unpatched, and many are the same from one version to the next. */
const converted: Map<string, string> = new Map();

function asCommonJs(text: string): string {
  if (!/^(?:import|export)\b/m.test(text)) return text;
  if (!converted.has(text)) converted.set(text, answer({ kind: "runnable", source: text }) as string);
  return converted.get(text) as string;
}
