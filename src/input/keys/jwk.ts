// JSON Web Keys (RFC 7517, RFC 7518 and RFC 8037). node:crypto refuses several that those allow.
import { InputError } from "../../errors.js";
import { byteLength, fromBigEndian, oddPart } from "../../math/bits.js";
import { gcd, modInverse, modPow } from "../../math/modular.js";
import { findNamedCurve } from "../constants.js";
import { seemsPrime } from "../prime.js";
import { quote } from "../quoting.js";
import { requireBits } from "../size.js";
import type { Key, RsaSecret } from "./key.js";

type Members = Readonly<Record<string, unknown>>;

/** Each try finds a factor at least half the time. */
const MOST_TRIES: bigint = 64n;

export function keyFromJwk(jwk: Members): Key {
  const { kty, crv } = jwk;
  if (kty === "RSA") return rsaKey(jwk);
  if (kty === "oct") return { kind: "other", description: "a symmetric key" };
  if ((kty !== "EC" && kty !== "OKP") || typeof crv !== "string")
    throw new InputError('it is JSON but not a whole JWK; it needs a "kty" of RSA, or of EC or OKP with a "crv"');
  const curve = findNamedCurve(crv);
  const name = curve?.name ?? quote(crv);
  if (jwk.d === undefined || curve?.form === "edwards")
    return { kind: "other", description: `a ${jwk.d === undefined ? "public" : "private"} ${name} key` };
  if (curve?.form !== "montgomery") return { kind: "ec", curve: curve ?? name, secret: numberIn(jwk, "d") };
  const secret = bytesIn(jwk, "d");
  if (secret.length !== byteLength(curve.p)) throw new InputError(`its "d" has the wrong length for ${name}`);
  return { kind: name as "x25519" | "x448", secret };
}

function bytesIn(jwk: Members, member: string): Uint8Array {
  const text = jwk[member];
  if (typeof text !== "string" || !/^[\w+/=\s-]+$/.test(text))
    throw new InputError(`it is JSON but not a whole JWK; it needs "${member}" as base64url text`);
  return Buffer.from(text, "base64url");
}

function numberIn(jwk: Members, member: string): bigint {
  return fromBigEndian(bytesIn(jwk, member));
}

function rsaKey(jwk: Members): Key {
  const n = numberIn(jwk, "n");
  const e = numberIn(jwk, "e");
  if (jwk.d === undefined) return { kind: "rsa", n, e };
  const d = numberIn(jwk, "d");
  const given = (member: string): bigint | undefined => (jwk[member] === undefined ? undefined : numberIn(jwk, member));
  const [p, q, dp, dq, qi] = ["p", "q", "dp", "dq", "qi"].map(given);
  if (!p || !q || dp === undefined || dq === undefined || qi === undefined)
    return { kind: "rsa", n, e, secret: secretFrom(n, e, d) };
  const others = (Array.isArray(jwk.oth) ? jwk.oth : []).map((other) => {
    const [prime, exponent, coefficient] = ["r", "d", "t"].map((member) => numberIn(other ?? {}, member));
    return { prime, exponent, coefficient };
  });
  const primes = [{ prime: p, exponent: dp }, { prime: q, exponent: dq, coefficient: qi }, ...others];
  return { kind: "rsa", n, e, secret: { d, primes } };
}

/** e d - 1 is a multiple of every unit's order, so squaring up to it meets roots of 1 that split n (Miller, 1976). */
function secretFrom(n: bigint, e: bigint, d: bigint): RsaSecret {
  const inconsistent = new InputError("the key is inconsistent: d is not the inverse of e");
  requireBits("the key", n, e, d);
  const multiple = e * d - 1n;
  if (n < 15n || n % 2n === 0n || multiple < 2n || modPow(2n, multiple, n) !== 1n) throw inconsistent;
  const primesOf = (part: bigint): bigint[] => {
    if (seemsPrime(part)) return [part];
    const splits = (factor: bigint): boolean => factor !== 1n && factor !== part;
    // No root of 1 splits a prime's power, but its units' order shares that prime.
    const shared = gcd(multiple, part);
    if (splits(shared)) return [...primesOf(shared), ...primesOf(part / shared)];
    for (let base = 2n; base < MOST_TRIES; base++) {
      for (let power = oddPart(multiple), root = modPow(base, power, part); root !== 1n; power *= 2n) {
        const factor = [base, root + part - 1n].map((value) => gcd(value, part)).find(splits);
        if (factor) return [...primesOf(factor), ...primesOf(part / factor)];
        if (power >= multiple) break;
        root = (root * root) % part;
      }
    }
    throw inconsistent;
  };
  const primes = primesOf(n).sort((left, right) => (left > right ? -1 : 1));
  if (new Set(primes).size < Math.max(2, primes.length)) throw inconsistent;
  const coefficientOf = (index: number): bigint =>
    index === 1
      ? modInverse(primes[1], primes[0])
      : modInverse(
          primes.slice(0, index).reduce((product, prime) => product * prime, 1n),
          primes[index],
        );
  return {
    d,
    primes: primes.map((prime, index) => ({ prime, exponent: d % (prime - 1n), coefficient: coefficientOf(index) })),
  };
}
