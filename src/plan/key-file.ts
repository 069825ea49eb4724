import { InputError } from "../errors.js";
import { MAX_BITS } from "../limits.js";
import { bitLength } from "../math/bits.js";
import type { KeyOptions } from "./options.js";

export function refuseKey({ keyFile }: KeyOptions, reason: string): never {
  throw new InputError(`${keyFile}: ${reason}`);
}

export function requireConsent(job: KeyOptions, alternative: string = ""): void {
  if (!job.embedSecret)
    refuseKey(
      job,
      `it is a private key, which the generated code would reveal; allow that with \`embedSecret\`${alternative}`,
    );
}

export function requireSize(job: KeyOptions, ...values: bigint[]): void {
  if (values.some((value) => bitLength(value) > MAX_BITS))
    refuseKey(job, `the key has more than ${MAX_BITS} bits, which is the limit`);
}
