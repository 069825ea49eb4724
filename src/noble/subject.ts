// One curve of one copy of noble, as its cases see it: patched, or not.

import { inspect } from "node:util";
import { toPlain } from "../check/points.js";
import type { Point } from "../math/affine.js";
import type { Curve } from "../math/curve.js";

// biome-ignore lint/suspicious/noExplicitAny: noble's exports differ between versions, and are given wrong types too.
export type Noble = any;

export interface NobleCurve {
  readonly curve: Curve;
  /** Its class of points. */
  readonly Class: Noble;
  /** Those of the file that defines it. */
  readonly exports: Noble;
  /** Those of another file, such as "abstract/modular.js". */
  load(file: string): Noble;
  /** Whether the copy is of this version or a later one. */
  isFrom(version: string): boolean;
}

/** The keys that lead to a member of a file's exports. */
export type Path = readonly string[];

/** Each object and class among a file's exports, to a depth of three. */
export function membersOf(exports: Noble): [Path, Noble][] {
  const members = new Map<Noble, Path>([[exports, []]]);
  for (const [member, path] of members) {
    for (const [key, value] of path.length < 3 && typeof member === "object" ? Object.entries(member) : [])
      if (Object(value) === value && !members.has(value)) members.set(value, [...path, key]);
  }
  return [...members].map(([member, path]) => [path, member]);
}

export function memberAt(exports: Noble, path: Path): Noble {
  return path.reduce((member, key) => member[key], exports);
}

/** A class such as ristretto255's only wraps points, in `ep`. */
export function isClassOf(Class: Noble, curve: Curve): boolean {
  if (typeof Class !== "function" || !Class.fromAffine || !Class.BASE?.toAffine || Class.BASE.ep) return false;
  return describe(Class.BASE) === describe(toPlain(curve.generator as Point));
}

/** A point is told by its affine coordinates, as many projective ones stand for it. */
export function describe(value: Noble): string {
  if (Array.isArray(value)) return value.map(describe).join();
  const point = value?.ep ?? value;
  const options = { depth: 4, breakLength: Number.POSITIVE_INFINITY, compact: true, sorted: true };
  return inspect(point?.toAffine?.() ?? point, options);
}
