import type { KeyObject } from "node:crypto";
import { fromBigEndian } from "../../math/bits.js";
import { elementsIn, membersOf } from "./der.js";

export interface RsaSecret {
  readonly d: bigint;
  /** The coefficient of the second prime is its inverse modulo the first; of a later one, the earlier ones' modulo it. */
  readonly primes: readonly { readonly prime: bigint; readonly exponent: bigint; readonly coefficient?: bigint }[];
}

export type Key =
  | { readonly kind: "rsa"; readonly n: bigint; readonly e: bigint; readonly secret?: RsaSecret }
  | { readonly kind: "dh"; readonly p: bigint; readonly g: bigint; readonly q?: bigint; readonly secret: bigint }
  | { readonly kind: "ec"; readonly curve: string; readonly secret: bigint }
  | { readonly kind: "x25519" | "x448"; readonly secret: Uint8Array }
  | { readonly kind: "other"; readonly description: string };

/** X9.42's dhpublicnumber, whose parameters go on to q where PKCS #3's go on to a length. Node has no name for it. */
const X942_OID: string = "2a8648ce3e0201";

export function numbersOf(key: KeyObject): Key {
  const type: string | undefined = key.asymmetricKeyType;
  const isRsa = type === "rsa" || type === "rsa-pss";
  if (key.type === "public") {
    if (!isRsa) return { kind: "other", description: `a public ${type ?? "dh"} key` };
    const [, bitString] = membersOf(key.export({ type: "spki", format: "der" }));
    const [n, e] = membersOf(bitString.subarray(1)).map(fromBigEndian);
    return { kind: "rsa", n, e };
  }

  const [, algorithm, content] = membersOf(key.export({ type: "pkcs8", format: "der" }));
  const [oid, parameters] = elementsIn(algorithm);
  const hasOrder = Buffer.from(oid).toString("hex") === X942_OID;
  if (isRsa) return rsaPrivateKey(membersOf(content));
  if (type === "x25519" || type === "x448") return { kind: type, secret: elementsIn(content)[0] };
  if (type === "ec")
    return {
      kind: "ec",
      curve: key.asymmetricKeyDetails?.namedCurve ?? "unnamed",
      secret: fromBigEndian(membersOf(content)[1]),
    };
  if (type !== "dh" && !hasOrder) return { kind: "other", description: `a private ${type ?? "unknown"} key` };
  const [p, g, q] = elementsIn(parameters).map(fromBigEndian);
  return { kind: "dh", p, g, q: hasOrder ? q : undefined, secret: fromBigEndian(elementsIn(content)[0]) };
}

/** RFC 8017, appendix A.1.2. */
function rsaPrivateKey(members: readonly Uint8Array[]): Key {
  const [, n, e, d, p, q, dP, dQ, qInv] = members.map(fromBigEndian);
  const others = elementsIn(members[9] ?? new Uint8Array()).map((info) => {
    const [prime, exponent, coefficient] = elementsIn(info).map(fromBigEndian);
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
  return `a ${key.secret === undefined ? "public" : "private"} ${key.kind} key`;
}
