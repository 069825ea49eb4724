// What is patched: a row for each place in noble. The insertions, the generated functions, the check of each copy, the
// report, the file's comments and the manual's list all come from this table.

import type { Curve } from "../math/curve.js";
import {
  type Case,
  decodingCases,
  inverseCases,
  multipleCases,
  ristrettoCases,
  schnorrKeyCases,
  signatureDecodingCases,
  sumCases,
} from "./cases.js";
import { type Entry, INVERSE, PUBLIC_MULTIPLE, ROOT, ROOT_OF_RATIO, SECRET_MULTIPLE, SUM_OF_TWO } from "./entries.js";
import { atStartOfFunction, atStartOfMethod, beforeCall, type NobleFile, type Site } from "./sites.js";
import type { NobleCurve } from "./subject.js";

/** What the user has asked for. */
export interface Wanted {
  readonly curves: readonly Curve[];
  readonly secrets: boolean;
}

export interface Place {
  readonly name: string;
  /** What work that is, for a reader. */
  readonly moves: string;
  /** Whether it handles secret keys, and so is patched only when the user asks. */
  readonly secrets: boolean;
  /** The generated function that takes the work. */
  readonly entry: Entry;
  serves(curve: Curve, wanted: Wanted): boolean;
  /** Where to insert what. `fast` is how the inserted code names the entry. */
  find(file: NobleFile, fast: string): Site[];
  /** The calls that try it. Where there are any, one of them must reach the entry. */
  cases(noble: NobleCurve): Case[];
}

const DECODER: RegExp = /from(?:Bytes|Hex)|^decode$/i;

const isWeierstrass = ({ form }: Curve): boolean => form === "weierstrass";
const isEdwards = ({ form }: Curve): boolean => form === "edwards";
const isNamed = (pattern: RegExp) => (curve: Curve) => pattern.test(curve.name);

function rootIn(within: RegExp): Place["find"] {
  return (file, fast) => beforeCall(file, /^sqrt(?:Mod)?$/, within, (field, x) => `${fast}(${field}, ${x})`);
}

function multipleBy(method: string): Pick<Place, "name" | "serves" | "find" | "cases"> {
  return {
    name: method,
    serves: () => true,
    find: (file, fast) => atStartOfMethod(file, method, 1, (Point, k) => `${fast}(${Point}, this, ${k})`),
    cases: (noble) => multipleCases(noble, method),
  };
}

export const PLACES: readonly Place[] = [
  { ...multipleBy("multiplyUnsafe"), moves: "a point times a public scalar", secrets: false, entry: PUBLIC_MULTIPLE },
  {
    name: "mulAddUnsafe",
    moves: "the sum in a signature check, from noble 2.3",
    secrets: false,
    entry: SUM_OF_TWO,
    serves: isWeierstrass,
    find: (file, fast) =>
      atStartOfMethod(file, "mulAddUnsafe", 3, (Point, a, other, b) => `${fast}(${Point}, this, ${a}, ${other}, ${b})`),
    cases: (noble) => (noble.isFrom("2.3") ? sumCases(noble, (P, a, Q, b) => P.mulAddUnsafe(a, Q, b)) : []),
  },
  {
    name: "multiplyAndAddUnsafe",
    moves: "the same sum in noble 1",
    secrets: false,
    entry: SUM_OF_TWO,
    serves: isWeierstrass,
    find(file, fast) {
      const call = (Point: string, other: string, a: string, b: string): string =>
        `${fast}(${Point}, this, ${a}, ${other}, ${b})`;
      return atStartOfMethod(file, "multiplyAndAddUnsafe", 3, call, "fast.is0() ? undefined : fast");
    },
    cases: (noble) => (noble.isFrom("2") ? [] : sumCases(noble, (P, a, Q, b) => P.multiplyAndAddUnsafe(Q, a, b))),
  },
  {
    name: "point decoding",
    moves: "the square root for a compressed point",
    secrets: false,
    entry: ROOT,
    serves: isWeierstrass,
    find: rootIn(DECODER),
    cases: decodingCases,
  },
  {
    name: "Edwards decoding",
    moves: "the root of a ratio for a point",
    secrets: false,
    entry: ROOT_OF_RATIO,
    serves: isEdwards,
    find: (file, fast) => beforeCall(file, /^uvRatio$/, DECODER, (field, u, v) => `${fast}(${field}, ${u}, ${v})`),
    cases: decodingCases,
  },
  {
    name: "lift_x",
    moves: "the square root for a Schnorr key",
    secrets: false,
    entry: ROOT,
    serves: isNamed(/^secp256k1$/),
    find: rootIn(/^lift_x$/),
    cases: schnorrKeyCases,
  },
  {
    name: "signature decoding",
    moves: "the square root for a BLS signature",
    secrets: false,
    entry: ROOT,
    serves: isNamed(/^bls12-381/),
    find: rootIn(DECODER),
    cases: signatureDecodingCases,
  },
  {
    name: "ristretto255 decoding",
    moves: "its inverse square root",
    secrets: false,
    entry: ROOT_OF_RATIO,
    serves: isNamed(/^ed25519$/),
    // decaf448 has this function too, but the sign of its root differs between versions.
    find: (file, fast) =>
      file.getFunction("ed25519_pow_2_252_3")
        ? beforeCall(file, /^invertSqrt$/, DECODER, (field, v) => `${fast}(${field}, BigInt(1), ${v})`)
        : [],
    cases: ristrettoCases,
  },
  { ...multipleBy("multiply"), moves: "a point times a secret scalar", secrets: true, entry: SECRET_MULTIPLE },
  {
    name: "invert",
    moves: "inverses modulo the curve's p and n",
    secrets: true,
    entry: INVERSE,
    serves: () => true,
    find: (file, fast) =>
      atStartOfFunction(file, /^invert(?:Ct)?$/, (x, m) => m !== undefined && `${fast}(${x}, ${m})`),
    cases: inverseCases,
  },
];

/** The places that are patched for a curve. */
export function placesFor(curve: Curve, wanted: Wanted): Place[] {
  return PLACES.filter((place) => (wanted.secrets || !place.secrets) && place.serves(curve, wanted));
}

/** Those that are patched for any of the curves. */
export function placesOf(wanted: Wanted): Place[] {
  return PLACES.filter((place) => wanted.curves.some((curve) => placesFor(curve, wanted).includes(place)));
}
