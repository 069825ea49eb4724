// Runs a patched copy beside its unpatched self.

import { createRequire } from "node:module";
import { join, posix } from "node:path";
import { messageOf } from "../errors.js";
import { shorten } from "../input/quoting.js";
import type { Curve } from "../math/curve.js";
import type { Case } from "./cases.js";
import { construct } from "./construct.js";
import { type Copy, mentions, scriptsIn } from "./copies.js";
import { exportOf, REGISTER } from "./entries.js";
import { hashOf, type Insertion, type Patch, textOf, withInsertions } from "./host/patcher.js";
import { insertionsFor } from "./insertions.js";
import { ARITHMETIC, type Exports, Loader } from "./loader.js";
import { hasClass, PLACES, placesFor, type Wanted } from "./places.js";
import { schemeCases } from "./protocol-cases.js";
import { describe, isClassOf, memberAt, membersOf, type Noble, type NobleCurve } from "./subject.js";

/** Something that holds for one place, or one kind of input, on one curve. */
export type Finding = readonly [what: string, curve: string];

export interface Passed extends Patch {
  readonly curves: readonly string[];
  /** The places whose calls reached the arithmetic, and those whose calls should have. */
  readonly patched: readonly Finding[];
  readonly missing: readonly Finding[];
  /** Where the copy is wrong, and the patch is right. */
  readonly corrected: readonly Finding[];
}

export type Verdict = Passed | { readonly refusal: string; readonly mayPassLater?: boolean };

/** No released file of noble has lines that are this long on average. */
const MINIFIED_LINE: number = 200;

export function verdictOn(copy: Copy, wanted: Wanted, arithmetic: Exports): Verdict {
  try {
    return new CopyCheck(copy, wanted, arithmetic).run();
  } catch (error) {
    // A package that the copy imports may not be installed yet.
    const mayPassLater = /Cannot find (?:module|package)/.test(messageOf(error));
    return { refusal: messageOf(error).split("\n")[0], mayPassLater };
  }
}

class CopyCheck {
  private readonly copy: Copy;
  private readonly wanted: Wanted;
  private readonly plain: Loader;
  private readonly patched: Loader;
  private readonly insertions: Record<string, Insertion[]> = {};
  /** The entries that were called since this was last cleared, and whether each gave a result. */
  private readonly calls: Map<string, boolean> = new Map();
  private readonly findings: Record<"patched" | "missing" | "corrected", Map<string, Finding>> = {
    patched: new Map(),
    missing: new Map(),
    corrected: new Map(),
  };

  constructor(copy: Copy, wanted: Wanted, arithmetic: Exports) {
    this.copy = copy;
    this.wanted = wanted;
    const watched = Object.entries(arithmetic).map(([name, entry]) => [
      name,
      (...inputs: unknown[]): unknown => {
        const result = (entry as Noble)(...inputs);
        if (name !== exportOf(REGISTER)) this.calls.set(name, this.calls.get(name) || result !== undefined);
        return result;
      },
    ]);
    this.plain = new Loader(copy.folder);
    this.patched = new Loader(copy.folder, (file, text) => this.patch(file, text), Object.fromEntries(watched));
  }

  run(): Passed {
    const { folder } = this.copy;
    const files = scriptsIn(folder);
    // A copy may hold its code twice, as ES modules and as CommonJS.
    const tops = files.flatMap((file) => /^((?:[^/]+\/)?)abstract\/modular\.js$/.exec(file)?.[1] ?? []);
    if (tops.length === 0) throw new Error("its files are not laid out as in any known version");
    for (const file of files) requireReadable(file, textOf(join(folder, file)));

    const curves = this.wanted.curves.filter((curve) => {
      const subjects = tops.flatMap((top) => this.subjectsIn(top, files, curve));
      for (const [plain, patched] of subjects) this.checkCurve(plain, patched);
      return subjects.length > 0;
    });
    const { patched, missing, corrected } = this.findings;
    // A place counts only if it is there in each format.
    for (const key of missing.keys()) patched.delete(key);
    if (curves.length > 0 && patched.size === 0) throw new Error("its code has a shape that powsmith does not know");
    // Where it has none of the curves, package.json still tells the copy from others.
    const texts = [...this.patched.texts, ["package.json", textOf(join(folder, "package.json"))]];
    return {
      hashes: Object.fromEntries(texts.map(([file, text]) => [file, hashOf(text)]).sort()),
      insertions: curves.length > 0 ? this.insertions : {},
      curves: curves.map(({ name }) => name),
      patched: [...patched.values()],
      missing: [...missing.values()],
      corrected: [...corrected.values()],
    };
  }

  private patch(file: string, text: string): string {
    const insertions = insertionsFor(text, this.wanted);
    if (insertions.length > 0) this.insertions[file] = insertions;
    return withInsertions(text, insertions, { forImport: ARITHMETIC, forRequire: ARITHMETIC });
  }

  /** The curve unpatched and patched, from each file of one format that defines it, or else as another package would build it. */
  private subjectsIn(top: string, files: readonly string[], curve: Curve): NobleCurve[][] {
    const { folder, version } = this.copy;
    const subjectsOf = (exportsIn: (loader: Loader) => Noble): NobleCurve[][] => {
      const plain = exportsIn(this.plain);
      const [path] = membersOf(plain).find(([, member]) => isClassOf(member, curve)) ?? [];
      if (hasClass(curve) ? !path : !plain[curve.name]?.scalarMult) return [];
      const subjectOn = (loader: Loader, exports: Noble): NobleCurve => ({
        curve,
        exports,
        Class: path && memberAt(exports, path),
        load: (other) => loader.load(top + other),
        isFrom: (least) => version.localeCompare(least, "en", { numeric: true }) >= 0,
      });
      return [[subjectOn(this.plain, plain), subjectOn(this.patched, exportsIn(this.patched))]];
    };
    const defined = files
      .filter((file) => file === top + posix.basename(file) && mentions(textOf(join(folder, file)), curve))
      .flatMap((file) => subjectsOf((loader) => loader.load(file)));
    if (defined.length > 0 || !hasClass(curve) || curve.a.length > 1) return defined;
    const hashes = (file: string): Noble => createRequire(join(folder, "package.json"))(`@noble/hashes/${file}`);
    return subjectsOf((loader) => construct(curve, (file) => loader.load(top + file), hashes));
  }

  private checkCurve(plain: NobleCurve, patched: NobleCurve): void {
    const { curve } = plain;
    const places = placesFor(curve, this.wanted);
    for (const place of places) {
      const cases = place.cases(plain);
      this.calls.clear();
      for (const each of cases) this.compare(each, plain, patched);
      if (cases.length > 0) this.note(this.calls.get(exportOf(place.entry)) ? "patched" : "missing", place.name, curve);
    }
    for (const place of PLACES.filter(
      (other) => other.secrets && !places.includes(other) && other.serves(curve, this.wanted),
    )) {
      this.calls.clear();
      for (const { run, isTypical } of place.cases(plain)) if (isTypical) outcomeOf(() => run(patched));
      if (this.calls.size > 0) throw new Error(`its ${place.name} would hand a secret to ${[...this.calls.keys()]}`);
    }
    for (const each of schemeCases(plain, false)) this.compare(each, plain, patched);
  }

  private compare({ what, run, knownFault }: Case, plain: NobleCurve, patched: NobleCurve): void {
    const [theirs, ours] = [plain, patched].map((noble) => outcomeOf(() => run(noble)));
    if (theirs === ours) return;
    const areBothResults = [theirs, ours].every((outcome) => /^(?:\{|true|false)/.test(outcome));
    if (areBothResults && knownFault && ours === describe(knownFault.truth())) {
      this.note("corrected", knownFault.kind, plain.curve);
      return;
    }
    const details = `noble gives ${shorten(theirs, 100)}, and the patch ${shorten(ours, 100)}`;
    throw new Error(`it behaves differently when it is patched: for ${shorten(what, 100)}, ${details}`);
  }

  private note(kind: keyof CopyCheck["findings"], what: string, { name }: Curve): void {
    this.findings[kind].set(`${what} ${name}`, [what, name]);
  }
}

function requireReadable(file: string, text: string): void {
  if (
    /abstract\/(?:weierstrass|edwards|modular)\.js$/.test(file) &&
    text.length > MINIFIED_LINE * text.split("\n").length
  )
    throw new Error(`it is minified (${file}), so the names by which powsmith knows its code are gone`);
}

function outcomeOf(run: () => unknown): string {
  try {
    return describe(run());
  } catch (error) {
    return `${(error as Error)?.name}: ${messageOf(error)}`;
  }
}
