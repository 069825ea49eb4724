import type { Helper, Refusal, Trial } from "../../check/trial.js";
import { addPower, type Power } from "../../emit/chain-code.js";
import type { Context, Summary } from "../../emit/module.js";
import type { Host } from "../../input/host.js";
import type { RsaSecret } from "../../input/keys/key.js";
import { arePrime } from "../../input/prime.js";
import { bitLength, byteLength } from "../../math/bits.js";
import { modInverse, modPow } from "../../math/modular.js";
import { literal } from "../../math/notation.js";
import { planPower } from "../../plan/backend.js";
import type { Plan } from "../../plan/definition.js";
import { refuseKey, requireConsent } from "../../plan/key-file.js";
import type { KeyOptions } from "../../plan/options.js";
import { inBothForms } from "../../routines/bytes-form.js";

interface PrivateView {
  readonly key: string | undefined;
  readonly n: string;
  readonly e: bigint;
  readonly bits: number;
  readonly length: number;
  readonly blind: string;
  readonly encrypt: string;
  /** The power by -d modulo each prime, with the factor that is 1 modulo that prime and 0 modulo the others. */
  readonly primes: readonly { readonly name: string; readonly prime: string; readonly factor: string }[];
}

/** The raw operation of a key. It is written around a helper for x^e mod n, which a check of signatures shares. */
export interface RsaOperation extends Omit<Plan, "exports" | "write"> {
  write(context: Context, encrypt: Summary & { readonly name: string }): Summary;
}

/** Below this size, two blinding factors may well be equal. */
const BITS_TO_TRY_BLINDING: number = 64;

export function planPrivate(publicPower: Power, secret: RsaSecret, job: KeyOptions, host: Host): RsaOperation {
  const { modulus: n, exponent: e } = publicPower;
  requireConsent(job, ", or get the public key with: openssl pkey -in FILE -pubout");
  const flaw = findFlaw(n, e, secret);
  if (flaw) refuseKey(job, `the key is inconsistent: ${flaw}`);
  if (!hasRightCrtValues(secret))
    host.warn(
      `${job.keyFile}: its CRT values do not match its primes, as when p and q are exchanged, so they are worked out anew`,
    );
  const blinding = planPower(e - 1n, n, job);
  const powers = secret.primes.map(({ prime }) => planPower(prime - 1n - (secret.d % (prime - 1n)), prime, job));
  return {
    problems: [blinding, publicPower, ...powers],
    write(context, { name: encrypt }) {
      const { module, name } = context;
      const modulus = module.constant(n, "MODULUS");
      const blind = addPower(context, "Blind", "x^(e - 1) mod n", blinding).name;
      const primes = powers.map((power, index) => ({
        prime: module.constant(power.modulus, `P${index + 1}`),
        factor: literal((n / power.modulus) * modInverse(n / power.modulus, power.modulus)),
        ...addPower(context, `ModP${index + 1}`, `x^-d mod p${index + 1}`, power),
      }));
      module.add<PrivateView>("jobs/rsa/private", {
        name,
        key: context.key,
        n: modulus,
        e,
        bits: bitLength(n),
        length: byteLength(n),
        blind,
        encrypt,
        primes,
      });
      return primes[0];
    },
    trials(name, random) {
      const x = random.bigintBelow(n);
      const input = modPow(x, e, n);
      const safeguards =
        bitLength(n) < BITS_TO_TRY_BLINDING
          ? []
          : safeguardTrials(input, x, (standIn) => ({
              name,
              inputs: [input],
              standIns: { [`${name}ModP1`]: standIn },
            }));
      return [...inBothForms(name, input, x, n), ...safeguards];
    },
  };
}

/** The power modulo a prime must see another value in each call, and a fault in it must not reach the caller. */
export function safeguardTrials(
  input: bigint,
  result: bigint,
  callWith: (standIn: (power: Helper) => Helper) => Pick<Trial, "name" | "inputs" | "standIns" | "through">,
): Trial[] {
  const seen = new Set([input]);
  let isFresh = false;
  const watched =
    (power: Helper) =>
    (x: never, ...rest: never[]): unknown => {
      isFresh = !seen.has(x);
      seen.add(x);
      return power(x, ...rest);
    };
  const faulty =
    (power: Helper) =>
    (...inputs: never[]): bigint =>
      (power(...inputs) as bigint) + 1n;
  const blinded = {
    ...callWith(watched),
    what: "one input twice, to be blinded afresh",
    accepts: (given: bigint): boolean => given === result && isFresh,
  };
  const withheld: Refusal = { throws: "Error", reason: "withheld" };
  return [blinded, blinded, { ...callWith(faulty), ...withheld }];
}

/** The conditions of RFC 8017, section 3.2, on n, e, d and the primes. */
function findFlaw(n: bigint, e: bigint, { d, primes }: RsaSecret): string | undefined {
  const values = primes.map(({ prime }) => prime);
  // The product stops growing once it is too large, and the slow test of primality comes last.
  if (values.reduce((product, prime) => (product > n ? product : product * prime), 1n) !== n)
    return "its primes do not multiply to n";
  const notPrimes = "its factors are not distinct primes";
  if (new Set(values).size < values.length || values.includes(1n)) return notPrimes;
  if (values.some((prime) => (e * d) % (prime - 1n) !== 1n)) return "d is not the inverse of e";
  return arePrime(values) ? undefined : notPrimes;
}

/** The generated code uses none of them. */
function hasRightCrtValues({ d, primes }: RsaSecret): boolean {
  const values = primes.map(({ prime }) => prime);
  const productOfFirst = (count: number): bigint =>
    values.slice(0, count).reduce((product, prime) => product * prime, 1n);
  const inverts = ({ prime, coefficient = 0n }: RsaSecret["primes"][number], index: number): boolean =>
    index === 0 ||
    (index === 1 ? (coefficient * prime) % values[0] : (coefficient * productOfFirst(index)) % prime) === 1n;
  return primes.every(inverts) && primes.every(({ prime, exponent }) => d % (prime - 1n) === exponent);
}
