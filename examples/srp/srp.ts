// The powers of SRP-6a (RFC 5054), in its 3072-bit group with SHA-256. The proofs that follow are left out.
import { sha256 } from "@noble/hashes/sha2.js";
import { concatBytes, utf8ToBytes } from "@noble/hashes/utils.js";
import { fromBigEndian, toBigEndian } from "../bytes.js";
import { power, powerOfG, reduce } from "./group.generated.js";

// The first power is a plain reduction, so the modulus need not be written out again.
const N: bigint = reduce(-1n) + 1n;
const MULTIPLIER: bigint = hashOf(N, 5n);

export function privateKey(user: string, password: string, salt: Uint8Array): bigint {
  return fromBigEndian(sha256(concatBytes(salt, sha256(utf8ToBytes(`${user}:${password}`)))));
}

/** What the server stores in place of the password. */
export function verifierOf(x: bigint): bigint {
  return powerOfG(x);
}

/** `b` is the server's random secret of 256 bits. It sends B. */
export function server(verifier: bigint, A: bigint, b: bigint): { B: bigint; shared: bigint } {
  const B = reduce(MULTIPLIER * verifier + powerOfG(b));
  return { B, shared: power(checked(A) * power(verifier, hashOf(A, B)), b) };
}

/** `a` is the client's random secret of 256 bits. It sends A, and finishes when it has B. */
export function client(a: bigint): { A: bigint; finish(x: bigint, B: bigint): bigint } {
  const A = powerOfG(a);
  return { A, finish: (x, B) => power(checked(B) - MULTIPLIER * powerOfG(x), a + hashOf(A, B) * x) };
}

function checked(value: bigint): bigint {
  if (value <= 0n || value >= N) throw new RangeError("the peer's value is not between 0 and N");
  return value;
}

function hashOf(...values: bigint[]): bigint {
  return fromBigEndian(sha256(concatBytes(...values.map((value) => toBigEndian(value, 384)))));
}
