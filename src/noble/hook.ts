// The file for `node --import`, which patches noble as Node loads it.

import { readFileSync } from "node:fs";
import { extname } from "node:path";
import { wrapComments } from "../emit/comments.js";
import { inComment, shellWord } from "../emit/header.js";
import { renderTemplate } from "../emit/templates.js";
import { InputError } from "../errors.js";
import { IS_BUILT, inPackage } from "../package.js";
import { filesFor, stemFor } from "../project/outputs.js";
import type { OutputFile } from "../project/write.js";
import { findInstalled } from "./copies.js";
import { type Insertion, PATH_MARK } from "./host/patcher.js";
import { type PatchOptions, readWanted } from "./job.js";
import { buildArithmetic, type CheckedCopy, checkCopies, type PatchSettings } from "./patch.js";
import { type Place, placesOf } from "./places.js";
import { describeOutOfReach, describePassed } from "./report.js";

interface PatchesView {
  readonly secrets: boolean;
  readonly places: readonly Place[];
  readonly placeholder: string;
  readonly host: string;
  readonly patches: readonly {
    readonly report: readonly string[];
    readonly hashes: readonly string[];
    readonly files: readonly {
      readonly name: string;
      readonly insertions: readonly Record<keyof Insertion, string>[];
    }[];
  }[];
}

export async function planHook(
  { wat = false, ...options }: PatchOptions & { readonly wat?: boolean },
  out: string,
  run: Pick<PatchSettings, "host" | "signal" | "onStep">,
): Promise<{ copies: CheckedCopy[]; files: OutputFile[]; outOfReach: string[] }> {
  if (extname(out) !== ".mjs") throw new InputError(`${out}: Node imports this file, so name it .mjs`);
  if (options.wasm === "import-module") throw new InputError("`wasm`: ?module is for bundlers; for Node, write import");
  const { curves, secrets = false, sums, wasm, wide } = options;
  const flags = [
    secrets && "--secrets",
    sums && "--sums",
    wasm && `--wasm ${wasm}`,
    wide && "--wide",
    wat && "--wat",
  ].filter(Boolean);
  const settings: PatchSettings = {
    ...run,
    root: ".",
    command: ["powsmith patch-noble --curves", shellWord(curves.join()), ...flags].join(" "),
    stem: stemFor(out),
    delivery: { wasm: wasm === "import" ? "read" : "inline", wat },
  };
  const installed = findInstalled(".");
  const copies = await checkCopies(installed, options, settings);
  const opening = renderTemplate<PatchesView>("noble/patches", {
    secrets,
    places: placesOf(readWanted(options, { ...run.host, warn() {} })),
    placeholder: PATH_MARK,
    host: ["patcher", "hooks"].map(hostSource).join("\n").trimEnd(),
    patches: patchViews(copies),
  });
  const arithmetic = await buildArithmetic(
    options,
    settings,
    `${wrapComments(opening)}\n\n// The rest is the arithmetic.\n\n`,
  );
  return {
    copies,
    outOfReach: describeOutOfReach(installed),
    files: filesFor(out, { ...arithmetic, secret: false, functions: [] }),
  };
}

/** The source of one of the files in host/, as a part of one module with the others. */
function hostSource(name: string): string {
  const text = readFileSync(inPackage(`${IS_BUILT ? "dist/noble" : "src/noble/host"}/${name}.ts`), "utf8");
  return text.replaceAll("\r\n", "\n").replace(/^import .* from "\.\/.*\n|^export /gm, "");
}

/** Each once, and in an order that does not depend on where the copies are installed. */
function patchViews(copies: readonly CheckedCopy[]): PatchesView["patches"] {
  const quoted = (text: string): string =>
    /"/.test(text) && /^[ -&(-[\]-~]*$/.test(text) ? `'${text}'` : JSON.stringify(text);
  const views = copies.flatMap(({ version, verdict }) => {
    if ("refusal" in verdict) return [];
    const [outcome, ...details] = describePassed(verdict).map((line) => inComment(line.trim()));
    const hashes = Object.entries(verdict.hashes).map(([file, hash]) => `${JSON.stringify(file)}: "${hash}",`);
    const files = Object.entries(verdict.insertions).map(([file, insertions]) => ({
      name: JSON.stringify(file),
      insertions: insertions.map(({ place, line, before, insert, after }) => ({
        place: quoted(place),
        line: String(line),
        before: quoted(before),
        insert: quoted(insert),
        after: quoted(after),
      })),
    }));
    const report = [
      `@noble/curves ${version}: ${outcome}.`,
      ...details.map((line) => `${line[0].toUpperCase()}${line.slice(1)}.`),
    ];
    return [[version + hashes.join(), { report, hashes, files }] as const];
  });
  return [...new Map(views)].sort(([left], [right]) => (left < right ? -1 : 1)).map(([, view]) => view);
}
