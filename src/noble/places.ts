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
import {
  COFACTOR_MAP,
  type Entry,
  LADDER,
  MAP,
  PAIRING,
  PUBLIC_INVERSE,
  PUBLIC_MULTIPLE,
  ROOT,
  ROOT_OF_RATIO,
  SECRET_INVERSE,
  SECRET_MULTIPLE,
  SUBGROUP_TEST,
  SUM_OF_MANY,
  SUM_OF_TWO,
} from "./entries.js";
import {
  ecdsaCases,
  hashCases,
  ladderCases,
  pairingCases,
  pippengerCases,
  publicKeyCases,
  ristrettoEncodingCases,
  subgroupCases,
} from "./protocol-cases.js";
import { afterResultOf, atStartOfFunction, atStartOfMethod, beforeCall, type NobleFile, type Site } from "./sites.js";
import type { NobleCurve } from "./subject.js";

/** What the user has asked for. */
export interface Wanted {
  readonly curves: readonly Curve[];
  /** Those that were named with their pairing. */
  readonly paired: readonly Curve[];
  readonly secrets: boolean;
  readonly sums: boolean;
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

const LADDER_CONSTANTS: string = "P, a24, montgomeryBits";

const isWeierstrass = ({ form }: Curve): boolean => form === "weierstrass";
const isEdwards = ({ form }: Curve): boolean => form === "edwards";
export const hasClass = ({ form }: Curve): boolean => form !== "montgomery";
const hasCofactor = (curve: Curve): boolean => hasClass(curve) && curve.order?.h !== 1n;
const isNamed = (pattern: RegExp) => (curve: Curve) => pattern.test(curve.name);

function rootIn(within: RegExp): Place["find"] {
  return (file, fast) => beforeCall(file, /^sqrt(?:Mod)?$/, within, (field, x) => `${fast}(${field}, ${x})`);
}

/** decaf448 has this function too, but the sign of its root differs between versions. */
function ristrettoRootIn(within: RegExp): Place["find"] {
  return (file, fast) =>
    file.getFunction("ed25519_pow_2_252_3")
      ? beforeCall(file, /^invertSqrt$/, within, (field, v) => `${fast}(${field}, BigInt(1), ${v})`)
      : [];
}

function subgroupMethod(method: string): Omit<Place, "moves" | "entry"> {
  return {
    name: method,
    secrets: false,
    serves: hasCofactor,
    find: (file, fast) => atStartOfMethod(file, method, 0, (Point) => `${fast}(${Point}, this)`),
    cases: (noble) => subgroupCases(noble, method),
  };
}

function multipleBy(method: string): Pick<Place, "name" | "serves" | "find" | "cases"> {
  return {
    name: method,
    serves: hasClass,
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
    find: ristrettoRootIn(DECODER),
    cases: ristrettoCases,
  },
  {
    name: "verifying's inverse",
    moves: "the inverse modulo n in ECDSA's verify and recoverPublicKey",
    secrets: false,
    entry: PUBLIC_INVERSE,
    serves: (curve) => isWeierstrass(curve) && !/-g[12]$/.test(curve.name),
    find: (file, fast) =>
      beforeCall(file, /^inv$|^invN$/, /^(?:verify|recoverPublicKey)$/, (_, x) => `${fast}(${x}, CURVE_ORDER)`),
    cases: ecdsaCases,
  },
  { ...subgroupMethod("isTorsionFree"), moves: "the test for the subgroup", entry: SUBGROUP_TEST },
  { ...subgroupMethod("clearCofactor"), moves: "the map into the subgroup", entry: COFACTOR_MAP },
  {
    name: "pippenger",
    moves: "a sum of many multiples, with `sums`, `bls12-381` or `bn254`",
    secrets: false,
    entry: SUM_OF_MANY,
    serves: (curve, { sums, paired }) => hasClass(curve) && (sums || paired.includes(curve)),
    // Up to 1.9 it takes the scalars' field too.
    find: (file, fast) =>
      atStartOfFunction(
        file,
        /^pippenger$/,
        (Point, ...rest) =>
          `${fast}(${[Point, ...rest.slice(-2), ...rest.slice(0, -2).map((field) => `${field}?.ORDER ?? null`)].join(", ")})`,
      ),
    cases: (noble) => (noble.isFrom("1.6") ? pippengerCases(noble) : []),
  },
  {
    name: "pairing",
    moves: "pairingBatch and pairing with their final exponentiation, with `bls12-381` or `bn254`",
    secrets: false,
    entry: PAIRING,
    serves: (curve, { paired }) => paired.includes(curve) && curve.a.length === 2,
    find(file, fast) {
      const classes = ["G1", "G2"].map((group) => `${group}.ProjectivePoint ?? ${group}.Point ?? ${group}`).join(", ");
      const call = (flag: string, pairs: string, byNoble: string): string =>
        `${flag} === true ? ${fast}(${classes}, Fp12, ${pairs}, ${byNoble}) : undefined`;
      const inBatch = atStartOfFunction(file, /^pairingBatch$/, (pairs, flag) => call(flag, pairs, "pairingBatch"));
      const alone = (P: string, Q: string, flag: string): string =>
        call(flag, `[{ g1: ${P}, g2: ${Q} }]`, "([{ g1, g2 }]) => pairing(g1, g2)");
      return inBatch.length > 0 ? inBatch : atStartOfFunction(file, /^pairing$/, alone);
    },
    // noble's first pairing on BN254 gave other values.
    cases: (noble) => (noble.curve.name.startsWith("bls") || noble.isFrom("1.6") ? pairingCases(noble) : []),
  },
  {
    name: "hashToCurve",
    moves: "all after hash_to_field, in encodeToCurve too, with `bls12-381`",
    secrets: false,
    entry: MAP,
    serves: (curve, { paired }) => paired.includes(curve) && curve.name.startsWith("bls"),
    find: (file, fast) =>
      afterResultOf(file, /^hash_to_field$/, /^(?:hash|encode)ToCurve$/, (u) => `${fast}(Point, ${u}, mapToCurve)`),
    cases: hashCases,
  },
  { ...multipleBy("multiply"), moves: "a point times a secret scalar", secrets: true, entry: SECRET_MULTIPLE },
  {
    name: "invert",
    moves: "inverses modulo the curve's p and n",
    secrets: true,
    entry: SECRET_INVERSE,
    serves: hasClass,
    find: (file, fast) =>
      atStartOfFunction(file, /^invert(?:Ct)?$/, (x, m) => m !== undefined && `${fast}(${x}, ${m})`),
    cases: inverseCases,
  },
  {
    name: "ristretto255 encoding",
    moves: "its inverse square root",
    secrets: true,
    entry: ROOT_OF_RATIO,
    serves: isNamed(/^ed25519$/),
    find: ristrettoRootIn(/^to(?:Raw)?Bytes$/),
    cases: ristrettoEncodingCases,
  },
  {
    name: "montgomeryLadder",
    moves: "X25519 and X448, with `x25519` or `x448`",
    secrets: true,
    entry: LADDER,
    serves: (curve) => !hasClass(curve),
    find: (file, fast) =>
      atStartOfFunction(file, /^montgomeryLadder$/, (u, k) => `${fast}(${LADDER_CONSTANTS}, ${u}, ${k})`),
    cases: ladderCases,
  },
  {
    name: "scalarMultBase",
    moves: "their public keys",
    secrets: true,
    entry: LADDER,
    serves: (curve) => !hasClass(curve),
    // Before noble had this hook, it went by the ladder.
    find: (file, fast) =>
      beforeCall(file, /^mulBaseHook$/, /^scalarMultBase$/, (_, k) => `${fast}(${LADDER_CONSTANTS}, Gu, ${k})`),
    cases: publicKeyCases,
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
