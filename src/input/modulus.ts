import { InputError } from "../errors.js";
import { type Numeric, readNumber } from "./expression.js";
import type { Host } from "./host.js";
import { isKnownOrTestedPrime } from "./prime.js";
export function readModulus(input: Numeric, host: Host): bigint {
  const modulus = readNumber("modulus", input, { host });
  if (modulus < 1n) throw new InputError("modulus: it must be 1 or more");
  return modulus;
}

export function readPrime(input: Numeric, host: Host): bigint {
  const p = readModulus(input, host);
  if (!isKnownOrTestedPrime(p))
    throw new InputError("modulus: it is not prime, and this job is right only in a prime field");
  return p;
}
