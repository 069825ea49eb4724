// What a kernel states of itself. The prover believes none of it: each part is either proven, or printed as a premise.

import * as z from "zod";
import type { Range } from "./claims.js";

const BIG = z
  .string()
  .regex(/^-?(?:0x[\da-f]+|\d+)$/)
  .transform((text) => (text[0] === "-" ? -BigInt(text.slice(1)) : BigInt(text)));
const RANGE = z.tuple([BIG, BIG]).transform(([min, max]): Range => ({ min, max }));
const SIZE = z
  .int()
  .min(0)
  .max(2 ** 31);
const COUNT = z.int().min(1).max(2048);
/** From the first, up to but not including the second. */
const SPAN = z.tuple([SIZE, SIZE]);

const REGISTERS = z.strictObject({
  kind: z.enum(["unrolled", "looped", "rows"]),
  /** Register r is at origin + stride r, with `padding` bytes of zeros on each side. */
  origin: SIZE,
  stride: SIZE,
  padding: SIZE,
  count: SIZE,
  /** Those that hold tables, and are not wiped. */
  kept: z.array(SPAN),
  /** A register's value is the sum of limb i times 2^(width i). It stands for value / 2^radixBits modulo m. */
  width: COUNT,
  radixBits: SIZE,
  /** So many limbs with each range, from the lowest up. */
  limbs: z
    .array(z.tuple([COUNT, RANGE]))
    .min(1)
    .max(64)
    .transform((runs) => runs.flatMap(([count, range]): Range[] => Array(count).fill(range))),
  value: RANGE,
  /** Where to look: a looped kernel's product and quotient, or a run-time modulus, its inverse and radixSquared. */
  addresses: z.record(z.string(), SIZE),
  /** All the other memory, for the proof by ranges alone. */
  areas: z.array(z.strictObject({ span: SPAN, isScratch: z.boolean(), words: RANGE })),
});

const FORMULA = z.strictObject({
  parameters: z.string(),
  /** Equations on elements of Fp or, with `nonResidue`, of Fp2. See formulas.ts. */
  equations: z.string(),
  nonResidue: BIG.optional(),
});

export const CONTRACT = z.strictObject({
  /** If it `takesModulus`, the kernel takes any odd modulus up to this at run time. */
  modulus: BIG.refine((m) => m > 1n && m % 2n === 1n && m >> 16_384n === 0n),
  takesModulus: z.boolean(),
  /** The bytes at address 0, through which numbers come and go. */
  buffer: SIZE.max(4096),
  registers: REGISTERS.optional(),
  formulas: z.record(z.string(), FORMULA),
  /** Where f, g, d and e of the division steps lie, one after another, and the numbers of three locals. */
  steps: z.strictObject({ address: SIZE, limbs: COUNT, zeta: SIZE, batches: SIZE, top: SIZE }).optional(),
});

export type Contract = z.output<typeof CONTRACT>;
export type StatedContract = z.input<typeof CONTRACT>;
export type Registers = z.output<typeof REGISTERS>;
export type StatedFormula = z.output<typeof FORMULA>;
