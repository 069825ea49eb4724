// From an output path to its format and its files.

import { readFileSync } from "node:fs";
import { basename, dirname, extname, join, resolve } from "node:path";
import { BUILT_IN_TEMPLATES } from "../emit/user-template.js";
import { InputError } from "../errors.js";
import { decodeText } from "../input/text.js";
import type { GeneratedModule } from "./build.js";
import { foldersAbove, shownPath } from "./paths.js";
import type { Format, PreparedModule } from "./prepare.js";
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

/** What the module at this path imports its kernels by. */
export function stemFor(path: string): string {
  return `./${basename(path).replace(/\.[jt]s$/, "")}`;
}

export function filesFor(path: string, { code, declarations, assets = [], secret }: GeneratedModule): OutputFile[] {
  return [
    { path, content: code, secret },
    ...(declarations === undefined
      ? []
      : [{ path: path.replace(/\.([mc]?)js$/, ".d.$1ts"), content: declarations, secret }]),
    ...assets.map(({ name, bytes }) => ({
      path: join(dirname(path), name),
      content: name.endsWith(".wat") ? decodeText(bytes) : bytes,
      secret,
    })),
  ];
}

/** For a file that will be written, but that its name would have tools misread. */
export function warnOfName(path: string, { language }: PreparedModule, warn: (message: string) => void): void {
  const extension = extname(path);
  const shown = shownPath(resolve(path));
  if (language === "esm" && extension === ".js" && isCommonJs(path))
    warn(`${shown} is an ES module, but its package.json does not say "type": "module"; name it .mjs or .cjs`);
  if (typeof language === "string") return;
  const extensions = BUILT_IN_TEMPLATES.get(language.name)?.extensions ?? [extension];
  if (!extensions.includes(extension))
    warn(`${shown} gets the language of the template ${language.name}, whose files end in ${extensions[0]}`);
}

function isCommonJs(path: string): boolean {
  const manifest = nearestPackage(path)?.manifest;
  return manifest !== undefined && (manifest.type ?? "commonjs") === "commonjs";
}

export function nearestPackage(path: string): { folder: string; manifest: Record<string, unknown> } | undefined {
  for (const folder of foldersAbove(path)) {
    try {
      return { folder, manifest: { ...JSON.parse(decodeText(readFileSync(join(folder, "package.json")))) } };
    } catch {
      // A folder further up may have one.
    }
  }
  return undefined;
}
