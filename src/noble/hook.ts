// The file for `node --import`, which patches noble as Node loads it.

import { extname } from "node:path";
import { inComment, shellWord } from "../emit/header.js";
import { renderTemplate } from "../emit/templates.js";
import { InputError } from "../errors.js";
import { fileHost, type WarningOption } from "../project/host.js";
import { filesFor, stemFor } from "../project/outputs.js";
import type { OutputFile } from "../project/write.js";
import type { RunOptions } from "../search/method.js";
import { PATH } from "./insertions.js";
import { type Patching, type PatchOptions, planPatching } from "./patch.js";

interface HookView {
  readonly secrets: boolean;
  readonly placeholder: string;
  readonly pattern: string;
  readonly patches: readonly {
    readonly version: string;
    readonly curves: string;
    readonly hashes: readonly string[];
    readonly files: readonly { readonly name: string; readonly insertions: readonly string[] }[];
  }[];
}

export async function planHook(
  options: PatchOptions,
  out: string,
  run: RunOptions & WarningOption,
): Promise<Patching & { files: OutputFile[] }> {
  if (extname(out) !== ".mjs") throw new InputError(`${out}: Node imports this file, so name it .mjs`);
  if (options.wasm === "import-module") throw new InputError("`wasm`: ?module is for bundlers; for Node, write import");
  const { curves, secrets = false, wasm, wide } = options;
  const flags = [secrets && "--secrets", wasm && `--wasm ${wasm}`, wide && "--wide"].filter(Boolean);
  const command = ["powsmith patch-noble --curves", shellWord(curves.join()), ...flags].join(" ");
  const patching = await planPatching(options, {
    ...run,
    root: ".",
    host: fileHost(".", run),
    command,
    stem: stemFor(out),
  });

  // Node cannot import a kernel's bytes, so they are read.
  const [header, arithmetic] = patching.code
    .replace(
      /(?:^\/\/.*\n){2}import (\w+) from (".*\.wasm");$/gm,
      "const $1 = readFileSync(new URL($2, import.meta.url));",
    )
    .split(/\n\n(.*)/s);
  const view = { secrets, placeholder: PATH, pattern: fileNamePattern(patching), patches: patchViews(patching) };
  const code = `${header}\n\n${renderTemplate<HookView>("noble/hook", view)}\n\n${arithmetic}`;
  return { ...patching, files: filesFor(out, { code, assets: patching.assets, secret: false, functions: [] }) };
}

/** Each once, and in an order that does not depend on where the copies are installed. */
function patchViews({ copies }: Patching): HookView["patches"] {
  const quoted = (text: string): string => (/['\\\n]/.test(text) ? JSON.stringify(text) : `'${text}'`);
  const views = copies.flatMap(({ version, patch }) => {
    if (!patch) return [];
    const hashes = Object.entries(patch.hashes).map(([file, hash]) => `${JSON.stringify(file)}: "${hash}",`);
    const files = Object.entries(patch.insertions).map(([file, own]) => ({
      name: JSON.stringify(file),
      insertions: own.flatMap(([offset, text, place]) => [
        ...(place ? [`// ${inComment(place)}`] : []),
        `[${offset}, ${quoted(text)}],`,
      ]),
    }));
    return [
      [
        version + hashes.join(),
        { version, curves: patch.curves.join(", ") || "none of the curves", hashes, files },
      ] as const,
    ];
  });
  return [...new Map(views)].sort(([left], [right]) => (left < right ? -1 : 1)).map(([, view]) => view);
}

/** Matches the name of each file that any patch changes, and of one that every copy loads. */
function fileNamePattern({ copies }: Patching): string {
  const files = copies.flatMap(({ patch }) => Object.keys(patch?.insertions ?? {}));
  const names = new Set([
    "modular",
    "weierstrass",
    "edwards",
    ...files.map((file) => file.replace(/^.*\/|\.js$/g, "")),
  ]);
  return `[\\\\/](?:${[...names]
    .map((name) => name.replace(/\W/g, "."))
    .sort()
    .join("|")})\\.[cm]?js$`;
}
