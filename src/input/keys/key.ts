import type { KeyObject } from "node:crypto";
import { InputError } from "../../errors.js";
import { bitLength, fromBigEndian } from "../../math/bits.js";
import type { NamedCurve } from "../named-curves.js";
import { quote } from "../quoting.js";
import { type Element, elementsIn, integerOf, membersOf, oidOf } from "./der.js";
import { curveIn } from "./parameters.js";
import { type Purpose, purposeOfKey } from "./purpose.js";

export interface RsaSecret {
  readonly d: bigint;
  /** The coefficient of the second prime is its inverse modulo the first; of a later one, the earlier ones' modulo it. */
  readonly primes: readonly { readonly prime: bigint; readonly exponent: bigint; readonly coefficient?: bigint }[];
}

export type Key = Numbers & { readonly purpose?: Purpose };

type Numbers =
  | { readonly kind: "rsa"; readonly n: bigint; readonly e: bigint; readonly secret?: RsaSecret }
  | { readonly kind: "dh"; readonly p: bigint; readonly g: bigint; readonly q?: bigint; readonly secret: bigint }
  /** A curve that has no name here is described in words. */
  | { readonly kind: "ec"; readonly curve: NamedCurve | string; readonly secret: bigint }
  | { readonly kind: "x25519" | "x448"; readonly secret: Uint8Array }
  | { readonly kind: "other"; readonly description: string };

/** X9.42's dhpublicnumber, whose parameters go on to q where PKCS #3's go on to a length. Node has no name for it. */
const X942_OID: string = "1.2.840.10046.2.1";
/** Node does not call an SM2 key an EC key. */
const EC_OID: string = "1.2.840.10045.2.1";

/** OpenSSL reads some keys that it then cannot write or describe. */
const FLAWS: Readonly<Record<string, string>> = {
  ec: "its scalar is longer than its curve's order, or its point or its curve is not valid",
  "rsa-pss": "its RSA-PSS parameters are not valid, as with a negative salt length or an unknown hash",
};

export function keyFrom(key: KeyObject): Key {
  try {
    return { ...numbersOf(key), purpose: purposeOfKey(key) };
  } catch (error) {
    if (error instanceof InputError) throw error;
    const flaw = FLAWS[key.asymmetricKeyType ?? "ec"] ?? "one of its numbers is missing or out of range";
    throw new InputError(`the key is inconsistent: ${flaw}`);
  }
}

function numbersOf(key: KeyObject): Numbers {
  const type: string | undefined = key.asymmetricKeyType;
  const isRsa = type === "rsa" || type === "rsa-pss";
  if (key.type === "public") {
    const [algorithm, bitString] = membersOf(key.export({ type: "spki", format: "der" }));
    const kind = type ?? (oidOf(membersOf(algorithm.whole)[0]) === EC_OID ? "ec" : "dh");
    if (!isRsa) return { kind: "other", description: `a public ${nameOfType(kind)} key` };
    const [n, e] = membersOf(bitString.content.subarray(1)).map(integerOf);
    return { kind: "rsa", n, e };
  }

  const [, algorithm, { content }] = membersOf(key.export({ type: "pkcs8", format: "der" }));
  const [identifier, parameters] = membersOf(algorithm.whole);
  const oid = oidOf(identifier);
  if (isRsa) return rsaPrivateKey(membersOf(content));
  if (type === "x25519" || type === "x448") return { kind: type, secret: elementsIn(content)[0].content };
  if (oid === EC_OID) {
    const curve =
      namedCurveIn(parameters) ?? (type && key.asymmetricKeyDetails?.namedCurve) ?? "given by explicit parameters";
    return { kind: "ec", curve, secret: fromBigEndian(membersOf(content)[1].content) };
  }
  if (type !== "dh" && oid !== X942_OID)
    return { kind: "other", description: `a private ${nameOfType(type ?? oid)} key` };
  const [p, g, q] = membersOf(parameters.whole).map(integerOf);
  return { kind: "dh", p, g, q: oid === X942_OID ? q : undefined, secret: integerOf(elementsIn(content)[0]) };
}

function namedCurveIn(parameters: Element): NamedCurve | undefined {
  try {
    const curve = curveIn(parameters);
    return "name" in curve ? curve : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function nameOfType(type: string): string {
  return /^[a-z]{2,3}$/.test(type) ? type.toUpperCase() : type;
}

/** RFC 8017, appendix A.1.2. */
function rsaPrivateKey(members: readonly Element[]): Key {
  const [, n, e, d, p, q, dP, dQ, qInv] = members.map(integerOf);
  const others = membersOf(members[9]?.whole).map((info) => {
    const [prime, exponent, coefficient] = membersOf(info.whole).map(integerOf);
    return { prime, exponent, coefficient };
  });
  return {
    kind: "rsa",
    n,
    e,
    secret: { d, primes: [{ prime: p, exponent: dP }, { prime: q, exponent: dQ, coefficient: qInv }, ...others] },
  };
}

export function describeKey(key: Key): string {
  if (key.kind === "other") return key.description;
  return `a ${key.secret === undefined ? "public" : "private"} ${nameOfType(key.kind)} key`;
}

/** For a list of keys: the type and the size, and what the key says that it is for. */
export function summariseKey(key: Key): string {
  const { use, alg, pss } = key.purpose ?? {};
  const stated = Object.entries({ use, alg }).flatMap(([member, value]) =>
    value === undefined ? [] : `${member} ${quote(value)}`,
  );
  return [typeAndSize(key, pss !== undefined), ...stated].join(", ");
}

function typeAndSize(key: Key, isPss: boolean): string {
  if (key.kind === "rsa") return `${isPss ? "RSA-PSS" : "RSA"}, ${bitLength(key.n)} bits`;
  if (key.kind === "dh") return `DH, ${bitLength(key.p)} bits`;
  if (key.kind === "ec") return `EC, ${typeof key.curve === "string" ? key.curve : key.curve.name}`;
  return key.kind === "other" ? key.description : key.kind;
}
