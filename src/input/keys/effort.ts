// What a key's DER asks of OpenSSL, which cannot be stopped once it has begun.
import { InputError } from "../../errors.js";
import { MAX_BITS } from "../../limits.js";
import { requireBits } from "../size.js";
import { type Element, elementsIn, integerOf, membersOf, oidOf, TAGS } from "./der.js";

const PBES2_OID: string = "1.2.840.113549.1.5.13";
const SCRYPT_OID: string = "1.3.6.1.4.1.11591.4.11";

/** An encrypted key's numbers cannot be seen in time, but its length can. An RSA key takes about five times its modulus. */
const MOST_ENCRYPTED_BYTES: number = (6 * MAX_BITS) / 8;

function integersAmong(elements: readonly Element[]): bigint[] {
  return elements.filter(({ tag }) => tag === TAGS.integer).map(integerOf);
}

/** OpenSSL works out the public value of a DH or DSA key in PKCS #8 as it reads it. */
export function requireSmallParameters(der: Uint8Array): void {
  const [version, algorithm, secret]: (Element | undefined)[] = membersOf(der);
  if (version?.tag !== TAGS.integer || secret?.tag !== TAGS.octetString) return;
  const parameters = membersOf(membersOf(algorithm?.whole)[1]?.whole);
  requireBits("the key", ...integersAmong([...parameters, ...elementsIn(secret.content)]));
}

/** The iterations that derive an encrypted key's cipher key (RFC 8018), or for scrypt N r p (RFC 7914). */
export function roundsToUnlock(der: Uint8Array): bigint {
  if (der.length > MOST_ENCRYPTED_BYTES)
    throw new InputError(`the encrypted key has ${der.length} bytes, too many for a key of up to ${MAX_BITS} bits`);
  const outer = membersOf(membersOf(der)[0]?.whole);
  const isPbes2 = outer.length > 1 && oidOf(outer[0]) === PBES2_OID;
  const [name, parameters]: (Element | undefined)[] = isPbes2 ? membersOf(membersOf(outer[1].whole)[0]?.whole) : outer;
  const counts = integersAmong(membersOf(parameters?.whole)).slice(0, name && oidOf(name) === SCRYPT_OID ? 3 : 1);
  return counts.reduce((product, count) => product * count, 1n);
}
