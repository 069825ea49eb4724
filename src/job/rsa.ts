import type { Host } from "../input/host.js";
import { describeKey, type RsaSecret } from "../input/keys/key.js";
import { readKey } from "../input/keys/read-key.js";
import { isPrime, modInverse } from "../math/modular.js";
import { planPower } from "./backend.js";
import type { KeyJob } from "./job.js";
import { refuseKey, requireConsent, requireSize } from "./key-file.js";
import type { Plan } from "./routine.js";

export function planRsa(job: KeyJob, host: Host): Plan {
  const key = readKey(job, host);
  if (key.kind !== "rsa")
    return refuseKey(job, `it is ${describeKey(key)}, not an RSA key${key.kind === "other" ? "" : '; use "dh"'}`);
  const { n, e, secret } = key;
  requireSize(job, n, e);
  if (n % 2n === 0n || e % 2n === 0n || e < 3n || e >= n)
    refuseKey(job, "the key is inconsistent: n and e must be odd, with 3 <= e < n");
  const publicPower = planPower(e, n, job);
  if (!secret) return { routine: { kind: "rsa-public", power: publicPower }, main: publicPower };

  requireConsent(job, ", or get the public key with: openssl pkey -in FILE -pubout");
  const flaw = findFlaw(n, e, secret);
  if (flaw) refuseKey(job, `the key is inconsistent: ${flaw}`);
  const parts = secret.primes.map(({ prime, exponent }) => ({
    power: planPower(prime - 1n - exponent, prime, job),
    factor: (n / prime) * modInverse(n / prime, prime),
  }));
  return { routine: { kind: "rsa-private", blinding: planPower(e - 1n, n, job), publicPower, parts } };
}

/** The conditions of RFC 8017, section 3.2. */
function findFlaw(n: bigint, e: bigint, { d, primes }: RsaSecret): string | undefined {
  const values = primes.map(({ prime }) => prime);
  const productOfFirst = (count: number): bigint =>
    values.slice(0, count).reduce((product, prime) => product * prime, 1n);
  if (productOfFirst(values.length) !== n) return "its primes do not multiply to n";
  if (new Set(values).size < values.length || !values.every(isPrime)) return "its factors are not distinct primes";
  if (values.some((prime) => (e * d) % (prime - 1n) !== 1n)) return "d is not the inverse of e";
  if (primes.some(({ prime, exponent }) => d % (prime - 1n) !== exponent)) return "a CRT exponent does not match d";
  const inverts = ({ prime, coefficient = 0n }: RsaSecret["primes"][number], index: number): boolean =>
    index === 0 ||
    (index === 1 ? (coefficient * prime) % values[0] : (coefficient * productOfFirst(index)) % prime) === 1n;
  return primes.every(inverts) ? undefined : "a CRT coefficient does not match the primes";
}
