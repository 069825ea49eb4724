// What a key says that it is for: a JWK's members, a certificate's key usage, and the parameters of an RSA-PSS key.

import type { KeyObject } from "node:crypto";
import { quote, shorten } from "../quoting.js";
import { elementsIn, membersOf, oidOf } from "./der.js";

export interface Purpose {
  readonly use?: string;
  readonly alg?: string;
  readonly operations?: readonly string[];
  readonly keyUsage?: readonly string[];
  readonly pss?: { readonly hash?: string; readonly maskHash?: string; readonly saltLength?: number };
}

const USES = {
  signatures: {
    use: "sig",
    operations: ["verify", "sign"],
    keyUsage: ["digitalSignature", "nonRepudiation", "keyCertSign", "cRLSign"],
  },
  "key exchange": { use: "enc", operations: ["deriveKey", "deriveBits"], keyUsage: ["keyAgreement"] },
} as const;

export function objectionsToUse(wanted: keyof typeof USES, { use, operations, keyUsage }: Purpose = {}): string[] {
  const allowed = USES[wanted];
  const excludes = (operation: readonly string[] | undefined, any: readonly string[]): operation is string[] =>
    operation !== undefined && operation.length > 0 && !operation.some((entry) => any.includes(entry));
  const statements = [
    use !== undefined && use !== allowed.use && `the key says "use": ${quote(use)}`,
    excludes(operations, allowed.operations) &&
      `the key says "key_ops": ${shorten(operations.map(quote).join(", "), 200)}`,
    excludes(keyUsage, allowed.keyUsage) && `the certificate's key usage is ${keyUsage.join(", ")}`,
  ];
  return statements.flatMap((statement) => (statement ? `${statement}, so it is not meant for ${wanted}` : []));
}

export function purposeOfJwk({ use, alg, key_ops }: Readonly<Record<string, unknown>>): Purpose {
  const text = (value: unknown): string | undefined => (typeof value === "string" ? value : undefined);
  const operations = Array.isArray(key_ops)
    ? key_ops.map((operation) => text(operation) ?? JSON.stringify(operation))
    : undefined;
  return { use: text(use), alg: text(alg), operations };
}

export function purposeOfKey({ asymmetricKeyType, asymmetricKeyDetails }: KeyObject): Purpose {
  const { hashAlgorithm: hash, mgf1HashAlgorithm: maskHash, saltLength } = asymmetricKeyDetails ?? {};
  return asymmetricKeyType === "rsa-pss" ? { pss: { hash, maskHash, saltLength } } : {};
}

/** RFC 5280, section 4.2.1.3, from the first bit on. */
const KEY_USAGES: readonly string[] =
  "digitalSignature nonRepudiation keyEncipherment dataEncipherment keyAgreement keyCertSign cRLSign".split(" ");
const KEY_USAGE_OID: string = "2.5.29.15";
const EXTENSIONS_TAG: number = 0xa3;

export function keyUsageIn(certificate: Uint8Array): string[] | undefined {
  const fields = membersOf(membersOf(certificate)[0]?.whole);
  const extensions = membersOf(fields.find(({ tag }) => tag === EXTENSIONS_TAG)?.content).map(({ whole }) =>
    membersOf(whole),
  );
  const value = extensions.find(([oid]) => oid && oidOf(oid) === KEY_USAGE_OID)?.at(-1);
  const bits = value && elementsIn(value.content)[0]?.content[1];
  return bits === undefined ? undefined : KEY_USAGES.filter((_, place) => bits & (0x80 >> place));
}
