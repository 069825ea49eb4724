// The parameters of a group or a curve, as `openssl dhparam` and `openssl ecparam` write them.
import { InputError } from "../../errors.js";
import { fromBigEndian } from "../../math/bits.js";
import { FiniteField } from "../../math/finite-field.js";
import { isPrime, mod } from "../../math/modular.js";
import { NAMED_CURVES, type NamedCurve } from "../named-curves.js";
import { requireBits } from "../size.js";
import { decodeText } from "../text.js";
import { type Element, elementsIn, integerOf, membersOf, oidOf, TAGS } from "./der.js";
import { findPemBlocks } from "./pem.js";

export interface GroupParameters {
  readonly p: bigint;
  readonly g: bigint;
  readonly q?: bigint;
}

export type ExplicitCurve = { readonly form: "weierstrass" } & Readonly<
  Record<"p" | "a" | "b" | "n" | "Gx" | "Gy", bigint>
> & {
    readonly h?: bigint;
  };

const PRIME_FIELD: string = "1.2.840.10045.1.1";

/** The DER of the file's block of parameters, if it is PEM or DER at all. */
export function parametersIn(bytes: Uint8Array, kind: "DH" | "EC"): Uint8Array | undefined {
  const text = decodeText(bytes);
  if (!text.includes("-----BEGIN ")) {
    const [first]: (Element | undefined)[] = elementsIn(bytes);
    const isDer = first?.whole.length === bytes.length && bytes.some((byte) => byte <= TAGS.oid);
    return isDer ? bytes : undefined;
  }
  const labels = kind === "DH" ? /(DH|DSA) PARAMETERS$/ : /(EC|SM2) PARAMETERS$/;
  const block = findPemBlocks(text).find(({ label }) => labels.test(label));
  if (!block) throw new InputError(`it has no whole block of ${kind} PARAMETERS`);
  return block.der;
}

/** PKCS #3 has p, g and perhaps a length; X9.42 has p, g and q; DSA has p, q and g. */
export function groupIn(der: Uint8Array): GroupParameters | undefined {
  const members = membersOf(der);
  const integers = members.filter(({ tag }) => tag === TAGS.integer).map(integerOf);
  const [p, second, third] = integers;
  if (integers.length < 2 || members[0].tag !== TAGS.integer || p < 5n || second === 0n) return undefined;
  requireBits("its modulus", p);
  if (third === undefined) return { p, g: second };
  if (third > 0n && (p - 1n) % third === 0n && third > 65_536n) return { p, g: second, q: third };
  return second > 5n && (p - 1n) % second === 0n ? { p, g: third, q: second } : { p, g: second };
}

/** SEC 1, appendix C.2. Explicit parameters that are a named curve's give that curve. */
export function curveIn(parameters: Element | undefined): NamedCurve | ExplicitCurve {
  if (parameters?.tag === TAGS.oid) {
    const curve = NAMED_CURVES.find(({ oid }) => oid === oidOf(parameters));
    if (curve) return curve;
    throw new InputError(
      `the curve with OID ${oidOf(parameters)} has no name here; write it out with: openssl ecparam -param_enc explicit`,
    );
  }
  const [, field, coefficients, base, order, cofactor]: (Element | undefined)[] = membersOf(parameters?.whole);
  const [type, prime] = membersOf(field?.whole);
  const [a, b] = membersOf(coefficients?.whole);
  if (!type || !prime || !b || !base || !order) throw new InputError("it holds no curve's parameters");
  if (oidOf(type) !== PRIME_FIELD)
    throw new InputError("the curve is over a binary field or an unknown one, and powsmith serves prime fields");
  const numbers = { p: integerOf(prime), a: integerOf(a), b: integerOf(b), n: integerOf(order) };
  for (const [name, value] of Object.entries(numbers)) requireBits(name, value);
  const named = NAMED_CURVES.find(
    (curve) => curve.oid && curve.p === numbers.p && mod(curve.a[0], curve.p) === numbers.a && curve.b[0] === numbers.b,
  );
  const generator = readPoint(base.content, numbers);
  if (named?.generator.x[0] === generator.Gx && named.generator.y[0] === generator.Gy) return named;
  return { form: "weierstrass", ...numbers, h: cofactor && integerOf(cofactor), ...generator };
}

function readPoint(bytes: Uint8Array, { p, a, b }: Record<"p" | "a" | "b", bigint>): { Gx: bigint; Gy: bigint } {
  const middle = bytes[0] < 4 ? bytes.length : (bytes.length + 1) >> 1;
  const Gx = fromBigEndian(bytes.subarray(1, middle));
  requireBits("Gx", Gx);
  if (bytes[0] >= 4 || !isPrime(p) || p < 5n) return { Gx, Gy: fromBigEndian(bytes.subarray(middle)) };
  const [root] = new FiniteField(p, 1).sqrt([Gx ** 3n + a * Gx + b]);
  return { Gx, Gy: Number(root % 2n) === bytes[0] % 2 ? root : p - root };
}
