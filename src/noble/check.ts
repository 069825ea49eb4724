// Runs a patched copy beside its unpatched self.

import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { inspect } from "node:util";
import { toPlain } from "../check/points.js";
import { messageOf } from "../errors.js";
import { requireOrder } from "../input/curve-source.js";
import { shorten } from "../input/names.js";
import type { Point } from "../math/affine.js";
import type { Curve } from "../math/curve.js";
import { withSlashes } from "../project/paths.js";
import { type Case, decodingCases, inverseCases, multipleCases, type Noble, signatureCases } from "./cases.js";
import { type Hashes, hashOf } from "./copies.js";
import { type Insertion, insertionsFor, patchedText } from "./insertions.js";
import { ARITHMETIC, type Exports, Loader } from "./loader.js";

/** What has passed. It serves any copy whose files have these hashes. */
export interface Patch {
  readonly curves: readonly string[];
  readonly hashes: Hashes;
  readonly insertions: Readonly<Record<string, readonly Insertion[]>>;
}

/** Throws an error that says why the copy cannot be patched. */
export function checkedPatch(folder: string, curves: readonly Curve[], secrets: boolean, arithmetic: Exports): Patch {
  const wanted = { forms: curves.map(({ form }) => form), secrets };
  const insertions: Record<string, Insertion[]> = {};
  const patch = (file: string, text: string): string => {
    const own = insertionsFor(text, wanted);
    if (own.length > 0) insertions[file] = own;
    return patchedText(text, own, ARITHMETIC);
  };
  const answered = new Set<string>();
  const plain = new Loader(folder);
  const patched = new Loader(folder, patch, watched(arithmetic, answered));
  const compare = (file: string, path: readonly string[], cases: readonly Case[]): void =>
    requireAlike(cases, ...([plain, patched].map((own) => at(own.load(file), path)) as [Noble, Noble]));

  // A copy may hold its code twice, as ES modules and as CommonJS.
  const files = readdirSync(folder, { recursive: true, encoding: "utf8" }).map(withSlashes).sort();
  const tops = files.flatMap((file) => /^((?!node_modules\/)(?:[^/]+\/)?)abstract\/modular\.js$/.exec(file)?.[1] ?? []);
  if (tops.length === 0) throw new Error("its files are not laid out as in any known version");
  const found = new Set<string>();
  for (const [top, curve] of tops.flatMap((top) => curves.map((curve) => [top, curve] as const))) {
    const inTop = files.filter((file) => file.endsWith(".js") && file === top + posix.basename(file));
    for (const file of inTop.filter((own) => mentions(readFileSync(join(folder, own), "utf8"), curve))) {
      const parts = partsOf(plain.load(file));
      const [path, Class] = parts.find(([, own]) => isClassOf(own, curve)) ?? [];
      if (!path) continue;
      answered.clear();
      compare(file, path, multipleCases(curve, secrets));
      if (secrets) compare(`${top}abstract/modular.js`, [], inverseCases(curve));
      const unused = ["multiplyUnsafe", ...(secrets ? ["multiply", "fastInverse"] : [])].find(
        (own) => !answered.has(own),
      );
      if (unused) throw new Error(`its code for ${curve.name} has a shape that powsmith does not know, at ${unused}`);

      for (const [ownPath, own] of parts) {
        if (own.fromHex) compare(file, ownPath, decodingCases(encodingsOf(own.BASE?.ep ? own : Class)));
        if (own.sign && own.getPublicKey && own.utils && !own.pairing && usesOnly(own, Class))
          compare(file, ownPath, signatureCases(own));
      }
      found.add(curve.name);
    }
  }
  const hashes = Object.fromEntries([...patched.texts].map(([file, text]) => [file, hashOf(text)]).sort());
  // Where it has none of the curves, this file still tells the copy from others.
  hashes["package.json"] = hashOf(readFileSync(join(folder, "package.json"), "utf8"));
  return { curves: [...found], hashes, insertions };
}

/** The same exports, which note the name of each function that gave a result. */
function watched(exports: Exports, answered: Set<string>): Exports {
  const watch =
    (name: string, call: (...inputs: unknown[]) => unknown) =>
    (...inputs: unknown[]): unknown => {
      const result = call(...inputs);
      if (result !== undefined) answered.add(name);
      if (name !== "fastMethods") return result;
      return () => {
        const methods = (result as () => Exports | undefined)();
        return methods && watched(methods, answered);
      };
    };
  return Object.fromEntries(Object.entries(exports).map(([name, own]) => [name, watch(name, own as Noble)]));
}

function mentions(text: string, curve: Curve): boolean {
  const numbers = [curve.p, requireOrder(curve).n, (curve.generator as Point).x[0]].filter((own) => own >> 64n > 0n);
  return numbers.some((own) => text.toLowerCase().includes(own.toString(16)) || text.includes(String(own)));
}

/** Each object and class among a file's exports, to a depth of three, with the keys that lead to it. */
function partsOf(exports: Exports): [string[], Noble][] {
  const parts = new Map<Noble, string[]>([[exports, []]]);
  for (const [part, path] of parts) {
    for (const [key, own] of path.length < 3 && typeof part === "object" ? Object.entries(part) : [])
      if (Object(own) === own && !parts.has(own)) parts.set(own, [...path, key]);
  }
  return [...parts].map(([part, path]) => [path, part]);
}

function at(exports: Exports, path: readonly string[]): Noble {
  return path.reduce((part: Noble, key) => part[key], exports);
}

/** A class such as ristretto255's only wraps points, in `ep`. */
function isClassOf(Class: Noble, curve: Curve): boolean {
  if (typeof Class !== "function" || !Class.fromAffine || !Class.BASE?.toAffine || Class.BASE.ep) return false;
  return describe(Class.BASE) === describe(toPlain(curve.generator as Point));
}

function usesOnly(scheme: Noble, Class: Noble): boolean {
  return Object.values(scheme).every((own: Noble) => !own?.BASE || own === Class);
}

/** None, for a class that has no encoding. */
function encodingsOf(Class: Noble): string[] {
  try {
    return [Class.BASE.toHex(true), Class.BASE.add(Class.BASE).negate().toHex(true)];
  } catch {
    return [];
  }
}

function requireAlike(cases: readonly Case[], plain: Noble, patched: Noble): void {
  for (const { what, run, truth } of cases) {
    const [theirs, ours] = [plain, patched].map((subject) => outcomeOf(() => run(subject)));
    const areBothPoints = [theirs, ours].every((own) => own.startsWith("{"));
    if (theirs === ours || (areBothPoints && truth && ours === describe(toPlain(truth())))) continue;
    const details = `noble gives ${shorten(theirs, 100)}, and the patch ${shorten(ours, 100)}`;
    throw new Error(`it behaves differently when it is patched: for ${shorten(what, 100)}, ${details}`);
  }
}

function outcomeOf(run: () => unknown): string {
  try {
    return describe(run());
  } catch (error) {
    return `${(error as Error)?.name}: ${messageOf(error)}`;
  }
}

/** A point is told by its affine coordinates, as many projective ones stand for it. */
function describe(value: Noble): string {
  if (Array.isArray(value)) return value.map(describe).join();
  const point = value?.ep ?? value;
  return inspect(point?.toAffine?.() ?? point, { depth: 3, breakLength: Number.POSITIVE_INFINITY, sorted: true });
}
