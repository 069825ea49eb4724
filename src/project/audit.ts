// Proves the kernels of generated modules from their files, without running them.

import { createHash } from "node:crypto";
import { dirname, resolve } from "node:path";
import * as z from "zod";
import { hasGeneratedMark, hasSecretMark } from "../emit/header.js";
import { InputError, within } from "../errors.js";
import { constantName, NAMED_PRIMES } from "../input/constants.js";
import { groupWithPrime } from "../input/groups.js";
import { decodeText } from "../input/text.js";
import { validate } from "../input/validate.js";
import { describeValue } from "../kernel/interval.js";
import { bitLength } from "../math/bits.js";
import { describeNumber } from "../math/notation.js";
import type { Contract } from "../prover/contract.js";
import { kernelsIn } from "../prover/kernels.js";
import { type Proof, prove } from "../prover/prove.js";
import { readLimited } from "./host.js";

export interface KernelAudit extends Proof {
  readonly sha256: string;
  /** By its name, if it has one. Any other is not shown where the module holds a secret. */
  readonly modulus: string;
  /** How it holds a number, and the bounds that the claims speak of. */
  readonly registers?: string;
}

export interface Audit {
  readonly file: string;
  /** Whether every claim of every kernel is proven. */
  readonly isProven: boolean;
  readonly kernels: readonly KernelAudit[];
}

const MOST_BYTES: number = 2 ** 26;

/** Rejects with an `InputError` for a file that cannot be read, or that states no contracts. */
export async function audit(files: string | readonly string[]): Promise<Audit[]> {
  const paths = validate(z.array(z.string()).min(1, "name at least one file"), [files].flat());
  // All are read first, so that a bad one is refused before any slow proof.
  const modules = paths.map((file) => {
    const code = decodeText(readLimited(file, file, MOST_BYTES));
    const kernels = within(file, () => kernelsIn(code, (path) => readLimited(resolve(dirname(file), path), path)));
    if (kernels.length === 0 && !hasGeneratedMark(code))
      throw new InputError(`${file} is no module of powsmith; give the .ts, .js, .mjs or .cjs file that it wrote`);
    if (kernels.length === 0 && /\.(?:wasm|wat|d\.[mc]?ts)$/.test(file))
      throw new InputError(`${file} states no contract; give the module that it belongs to`);
    return { file, kernels, isSecret: hasSecretMark(code) };
  });
  return modules.map(({ file, kernels, isSecret }) => {
    const audits = kernels.map(
      ({ bytes, contract }): KernelAudit => ({
        sha256: createHash("sha256").update(bytes).digest("hex"),
        modulus: describeModulus(contract, isSecret),
        ...(contract.registers && {
          registers: describeRegisters(contract.registers, isSecret ? undefined : contract.modulus),
        }),
        ...prove(bytes, contract),
      }),
    );
    return { file, isProven: audits.every(({ failure }) => !failure), kernels: audits };
  });
}

function describeModulus({ modulus, takesModulus }: Contract, isSecret: boolean): string {
  if (takesModulus) return `any odd number of up to ${bitLength(modulus)} bits`;
  const group =
    Object.keys(NAMED_PRIMES).find((name) => NAMED_PRIMES[name] === modulus) ?? groupWithPrime(modulus)?.name;
  const name = group
    ? `${group}.p`
    : constantName(modulus)
        ?.toLowerCase()
        .replace(/_(?=[pn]$)/, ".");
  return name ?? (isSecret ? `a number of ${bitLength(modulus)} bits, which may be secret` : describeNumber(modulus));
}

function describeRegisters(
  { limbs, width, radixBits, value }: NonNullable<Contract["registers"]>,
  modulus: bigint | undefined,
): string {
  const largest = Math.max(...limbs.flatMap(({ min, max }) => [bitLength(min), bitLength(max)]));
  return [
    `${limbs.length} limbs in base 2^${width}, each under 2^${largest} in size`,
    ...(modulus ? [`a value in ${describeValue(value, modulus)}`] : []),
    ...(radixBits > 0 ? [`Montgomery's form with R = 2^${radixBits}`] : []),
  ].join("; ");
}
