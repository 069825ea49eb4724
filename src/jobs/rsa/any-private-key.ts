// The private operation of a key that comes at run time.

import { type BadInput, refusing } from "../../check/refusals.js";
import { type Helper, mistyped, refused, type Trial } from "../../check/trial.js";
import { AnyModulusUnit } from "../../emit/any-modulus-unit.js";
import { InputError } from "../../errors.js";
import { byteLength, powerOfTwo } from "../../math/bits.js";
import { gcd, isPrime, modInverse, modPow } from "../../math/modular.js";
import type { Random } from "../../math/random.js";
import type { Plan } from "../../plan/definition.js";
import type { ChainOptions } from "../../plan/options.js";
import { anyModulusBackend, CHAIN_KEYS, refuseUnused } from "../../plan/run-time-options.js";
import { inBothForms } from "../../routines/bytes-form.js";
import { writeAnyModulusWindows } from "../../routines/windows/unsigned-windows.js";
import { USUAL_EXPONENT, USUAL_EXPONENT_BITS } from "./any-public-key.js";
import { safeguardTrials } from "./private.js";

type Key = Readonly<Record<"n" | "e" | "d" | "p" | "q", bigint>>;

const LEAST_MODULUS_BITS: number = 128;

/** Real keys have primes of at least this size, so smaller ones need no kernels of their own. */
const LEAST_PRIME_BITS: number = 512;

/** 2^k - 1 is prime for these, which gives the trials large keys at once. */
const MERSENNE_EXPONENTS: readonly number[] = [31, 61, 89, 107, 127, 521, 607, 1279, 2203];

export function planAnyPrivateKey(modulusBits: number, options: ChainOptions): Plan {
  refuseUnused(options, CHAIN_KEYS, "no exponent is compiled in");
  if (modulusBits < LEAST_MODULUS_BITS)
    throw new InputError(`\`modulusBits\`: it is the size of the largest key, so give ${LEAST_MODULUS_BITS} or more`);
  const backend = anyModulusBackend(options);
  return {
    exports: ["With"],
    problems: [],
    write(context) {
      const { module, name } = context;
      const field = AnyModulusUnit.for(context, { modulusBits, leastBits: LEAST_PRIME_BITS, backend });
      const writePower = (role: string, bits: number, isSecret: boolean): string =>
        module.addHelper(`${name}${role}Power`, "jobs/rsa/any-private-key-power", {
          field,
          isSecret,
          forget: isSecret ? field.forget() : undefined,
          windows: writeAnyModulusWindows(bits, !isSecret, field, { ...context, name: name + role }),
        });
      module.add("jobs/rsa/any-private-key", {
        name,
        field,
        modulusBits,
        secretPower: writePower("Secret", modulusBits, true),
        publicPower: writePower("Public", USUAL_EXPONENT_BITS, false),
        // What the operation, which a compiled key shares, calls what it needs.
        length: "length",
        blind: "blind",
        encrypt: "encrypt",
        primes: ["P", "Q"].map((P) => ({ prime: P.toLowerCase(), name: `powerMod${P}`, factor: `factorOf${P}` })),
      });
      return { backend, cost: "windows modulo each prime, and two powers by the public exponent" };
    },
    trials: (name, random) => trials(modulusBits, name, random),
  };
}

function keyOf(p: bigint, q: bigint, leastE: bigint): Key {
  const order = (p - 1n) * (q - 1n);
  let e = leastE;
  while (gcd(e, order) !== 1n) e += 2n;
  return { n: p * q, e, d: modInverse(e, order), p, q };
}

function trials(modulusBits: number, base: string, random: Random): Trial[] {
  const name = `${base}With`;
  const primeAbove = (start: bigint): bigint => (isPrime(start | 1n) ? start | 1n : primeAbove(start + 2n));
  const [p, q] = [0, 1].map(() => primeAbove(powerOfTwo(62) + random.bigintBelow(powerOfTwo(62))));
  const small = keyOf(p, q, 3n);
  const last = MERSENNE_EXPONENTS.findLastIndex((k, i) => k + MERSENNE_EXPONENTS[i - 1] <= modulusBits);
  const [lesser, greater] = [last - 1, last].map((i) => powerOfTwo(MERSENNE_EXPONENTS[i]) - 1n);
  const withKey = (key: object, { inputs, ...trial }: Trial): Trial => ({
    ...trial,
    name,
    inputs: [],
    what: "a key and an input",
    through: (prepare: (key: object) => Helper) => prepare(key)(...(inputs as never[])),
  });
  const results = [small, keyOf(lesser, greater, USUAL_EXPONENT)].flatMap((key) => {
    const x = random.bigintBelow(key.n);
    const all = inBothForms(name, modPow(x, key.e, key.n), x, key.n);
    return (key === small ? all : all.slice(0, 1)).map((trial) => withKey(key, trial));
  });
  const wrongTypes = [
    { name, inputs: [1], ...mistyped("a bigint or") },
    { name, inputs: [new Uint16Array(byteLength(small.n))], ...mistyped() },
  ];
  const input = modPow(2n, small.e, small.n);
  const safeguards = safeguardTrials(input, 2n, (standIn) => ({
    name,
    inputs: [],
    through: (prepare: (key: object) => Helper) => prepare(small)(input as never),
    standIns: { [`${base}SecretPower`]: (power) => atThirdCall(standIn(power), power) },
  }));
  return [
    ...results,
    ...wrongTypes.map((trial) => withKey(small, trial)),
    ...safeguards,
    ...refusing(name, [undefined], 0, badKeys(small, modulusBits)),
  ];
}

/** The first two powers set up the key. */
function atThirdCall(standIn: Helper, power: Helper): Helper {
  let calls = 0;
  return (...inputs) => (++calls === 3 ? standIn : power)(...inputs);
}

function badKeys(key: Key, modulusBits: number): BadInput[] {
  const { n, d, p, q } = key;
  const changes: Record<string, readonly object[]> = {
    limit: [{ n: powerOfTwo(modulusBits) + 1n }],
    "must be odd": [{ n: n + 1n }, { e: 1n }, { e: n }],
    "multiply to n": [{ p: 1n, q: n }, { p: n, q: 1n }, { n: p * p, q: p }, { p: p + 2n }],
    "not the inverse": [{ d: d + p - 1n }, { d: d + q - 1n }],
    "leave out dp, dq and qi": [{ dp: d % (q - 1n) }, { dq: d % (p - 1n) }],
    "leave out qi": [{ qi: modInverse(p, q) }],
    "must be prime": [keyOf(35n, q, 3n)],
  };
  return [
    ...Object.entries(changes).flatMap(([reason, all]) =>
      all.map((change): BadInput => [{ ...key, ...change }, refused(reason)]),
    ),
    ...[undefined, { ...key, d: 1 }, { ...key, qi: "1" }].map((bad): BadInput => [bad, mistyped("all bigints")]),
  ];
}
