// Derives the exponent of each operation in a prime field.
import { InputError } from "../errors.js";
import { readNumber } from "../input/expression.js";
import type { Host } from "../input/host.js";
import { oddPart, trailingZeros } from "../math/bits.js";
import { gcd, jacobi, modInverse, modPow } from "../math/modular.js";
import { planPower } from "./backend.js";
import type { FieldJob, JobOptions, RootJob } from "./job.js";
import { readModulus } from "./pow.js";
import { isKnownOrTestedPrime } from "./prime.js";
import type { Plan, Power, SqrtRoutine } from "./routine.js";

export function planFieldJob(job: FieldJob | RootJob, host: Host): Plan {
  const p = readModulus(job.modulus, host);
  if (!isKnownOrTestedPrime(p))
    throw new InputError(`modulus: it is not prime, and "${job.job}" is right only in a prime field`);
  const routine = routineFor(job, p, host);
  return { routine, main: routine.power };
}

function routineFor(job: FieldJob | RootJob, p: bigint, host: Host): Plan["routine"] & { power: Power } {
  // Modulo 2 the formulas give the exponent 0, which would turn 0 into 1.
  const powerBy = (exponent: bigint): Power => planPower(p === 2n ? 1n : exponent, p, job);
  switch (job.job) {
    case "invert":
      return { kind: "invert", power: powerBy(p - 2n) };
    case "sqrt":
      return p === 2n ? { kind: "sqrt", power: powerBy(1n), method: { name: "direct" } } : planSqrt(p, job);
    case "legendre":
      if (p === 2n) throw new InputError("modulus: the Legendre symbol is defined for odd primes only");
      return { kind: "legendre", power: powerBy((p - 1n) / 2n) };
    case "root": {
      const degree = readNumber("degree", job.degree, { host, modulus: p });
      if (degree < 1n) throw new InputError("degree: it must be 1 or more");
      const common = gcd(degree, p - 1n);
      if (common !== 1n) {
        const mend = degree === 2n ? '; use "sqrt"' : "";
        throw new InputError(
          `degree: it shares the factor ${common} with p - 1, so some values have several roots and the rest none${mend}`,
        );
      }
      return { kind: "root", degree, power: powerBy(modInverse(degree, p - 1n)) };
    }
  }
}

export function planSqrt(p: bigint, options: JobOptions): SqrtRoutine {
  const [twoAdicity, odd] = [trailingZeros(p - 1n), oddPart(p - 1n)];
  if (twoAdicity === 1)
    return { kind: "sqrt", power: planPower((p + 1n) / 4n, p, options), method: { name: "direct" } };
  const power = planPower((odd - 1n) / 2n, p, options);
  if (twoAdicity === 2) return { kind: "sqrt", power, method: { name: "atkin" } };

  let nonSquare = 2n;
  while (jacobi(nonSquare, p) !== -1) nonSquare++;
  const rootsOfUnity = [modPow(nonSquare, odd, p)];
  for (let i = 1; i < twoAdicity; i++) rootsOfUnity.push((rootsOfUnity[i - 1] * rootsOfUnity[i - 1]) % p);
  return { kind: "sqrt", power, method: { name: "tonelli-shanks", rootsOfUnity } };
}
