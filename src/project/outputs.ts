// From an output path to its format and its files.
import { extname } from "node:path";
import { InputError } from "../errors.js";
import type { GeneratedModule } from "./build.js";
import type { Format } from "./prepare.js";
import type { OutputFile } from "./write.js";

const FORMAT_OF_EXTENSION: Readonly<Record<string, Format>> = {
  ".ts": "ts",
  ".mts": "ts",
  ".js": "esm",
  ".mjs": "esm",
  ".cjs": "cjs",
};

export function formatFor(path: string): Format {
  const format: Format | undefined = FORMAT_OF_EXTENSION[extname(path)];
  if (!format || /\.d\.m?ts$/.test(path)) {
    throw new InputError(`${path}: name the output .ts, .js, .mjs or .cjs, or give a template for another language`);
  }
  return format;
}

export function filesFor(path: string, { code, declarations, secret }: GeneratedModule): OutputFile[] {
  const files = [{ path, text: code, secret }];
  if (declarations === undefined) return files;
  return [...files, { path: path.replace(/\.([mc]?)js$/, ".d.$1ts"), text: declarations, secret }];
}
