import { addPower, type Power } from "../../emit/power.js";
import type { Template } from "../../emit/templates.js";
import type { RsaSecret } from "../../input/keys/key.js";
import { bitLength, byteLength } from "../../math/bits.js";
import { isPrime, modInverse, modPow } from "../../math/modular.js";
import { planPower } from "../backend.js";
import { inBothForms, writeBytesForm } from "../bytes-form.js";
import type { Plan } from "../definition.js";
import { refuseKey, requireConsent } from "../key-file.js";
import type { KeyOptions } from "../options.js";

interface PrivateView {
  readonly name: string;
  readonly key: string | undefined;
  readonly n: string;
  readonly e: bigint;
  readonly bits: number;
  readonly length: number;
  readonly blind: string;
  readonly encrypt: string;
  /** The power by -d modulo each prime, with the factor that is 1 modulo that prime and 0 modulo the others. */
  readonly parts: readonly { readonly name: string; readonly prime: string; readonly factor: bigint }[];
}

const PRIVATE: Template<PrivateView> = { path: "jobs/rsa-private" };

export function planPrivate(publicPower: Power, secret: RsaSecret, job: KeyOptions): Plan {
  const { modulus: n, exponent: e } = publicPower;
  requireConsent(job, ", or get the public key with: openssl pkey -in FILE -pubout");
  const flaw = findFlaw(n, e, secret);
  if (flaw) refuseKey(job, `the key is inconsistent: ${flaw}`);
  const blinding = planPower(e - 1n, n, job);
  const powers = secret.primes.map(({ prime, exponent }) => planPower(prime - 1n - exponent, prime, job));
  return {
    exports: ["", "Bytes"],
    problems: [blinding, publicPower, ...powers],
    write(context) {
      const { module, name } = context;
      const modulus = module.constant(n, "MODULUS");
      const blind = addPower(context, "Blind", "x^(e - 1) mod n", blinding).name;
      const parts = powers.map((power, index) => ({
        prime: module.constant(power.modulus, `P${index + 1}`),
        factor: (n / power.modulus) * modInverse(n / power.modulus, power.modulus),
        ...addPower(context, `ModP${index + 1}`, `x^-d mod p${index + 1}`, power),
      }));
      const encrypt = addPower(context, "Public", "x^e mod n", publicPower).name;
      module.add(PRIVATE, {
        name,
        key: context.key,
        n: modulus,
        e,
        bits: bitLength(n),
        length: byteLength(n),
        blind,
        encrypt,
        parts,
      });
      writeBytesForm(n, context);
      return parts[0];
    },
    trials(name, random) {
      const x = random.bigintBelow(n);
      return inBothForms(name, modPow(x, e, n), x, n);
    },
  };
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
