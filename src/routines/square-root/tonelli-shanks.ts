// A square root on registers, for any prime: one power, and where p = 1 mod 4 a correction by a root of unity.

import { addChain, type Power, programFor } from "../../emit/chain-code.js";
import type { FieldUnit } from "../../emit/field-unit.js";
import type { Context } from "../../emit/module.js";
import { describeCost, POWERS } from "../../emit/statements.js";
import type { Template } from "../../emit/templates.js";
import { byteLength, oddPart, range, trailingZeros } from "../../math/bits.js";
import { FiniteField } from "../../math/finite-field.js";
import { modPow } from "../../math/modular.js";

interface CorrectionView {
  readonly name: string;
  readonly field: FieldUnit;
  readonly chain: string;
  readonly twoAdicity: number;
  /** A root of unity of order 2^twoAdicity. */
  readonly generator: bigint;
  /** Bit j is set where the guess times g^j is negated. */
  readonly signs: number;
  readonly isInverse: boolean;
  /** The logarithm is `digits` digits of `width` bits, of which the lowest has `padding` zeros below it. */
  readonly digits: number;
  readonly width: number;
  readonly padding: number;
  readonly base: number;
  readonly entries: number;
}

const ZEROTH_POWER: Template<{ name: string; field: FieldUnit }> = { path: "routines/square-root/zeroth-power" };
const CORRECTED: Template<CorrectionView> = { path: "routines/square-root/tonelli-shanks" };

/** Every entry of a row is read for each look-up, so wider digits would gain nothing. */
const DIGIT_BITS: number = 4;
/** Above this, narrower digits keep the tables to half the size. */
const LARGEST_TABLE_BYTES: number = 1 << 20;

export function rootExponent(p: bigint): bigint {
  if (p === 2n) return 1n;
  return p % 4n === 3n ? (p + 1n) / 4n : inverseRootExponent(p);
}

export function inverseRootExponent(p: bigint): bigint {
  return (oddPart(p - 1n) - 1n) / 2n;
}

/** Writes a helper from the register of x to that of its root, or of 1 over that. For a non-square it means nothing. */
export function writeRoot(
  power: Power,
  field: FieldUnit,
  context: Context,
  { isInverse = false, asNoble = false }: { readonly isInverse?: boolean; readonly asNoble?: boolean } = {},
): { root: string; cost: string } {
  const { module, name } = context;
  const p = power.modulus;
  const program = programFor(power, context);
  const cost = describeCost(program, POWERS);
  const chainFor = (purpose: string): string =>
    power.exponent === 0n
      ? module.addHelper(`${name}Chain`, ZEROTH_POWER, { field })
      : addChain(context, { name: `${name}Chain`, purpose, program, vocabulary: POWERS, provider: field });
  const purpose = isInverse ? "x^((p - 3) / 4), which is 1 over a root" : "x^((p + 1) / 4), which is a root";
  if (p % 4n !== 1n) return { root: chainFor(`${purpose} if x has one`), cost };

  const twoAdicity = trailingZeros(p - 1n);
  const isHuge = 4 * twoAdicity * byteLength(p) > LARGEST_TABLE_BYTES;
  const width = Math.min(twoAdicity, isHuge ? 2 : DIGIT_BITS);
  const digits = Math.ceil(twoAdicity / width);
  const root = module.addHelper(`${name}Root`, CORRECTED, {
    field,
    isInverse,
    chain: chainFor("x^((q - 1) / 2), where q is the odd part of p - 1"),
    twoAdicity,
    ...rootOfUnity(p, asNoble),
    digits,
    width,
    padding: digits * width - twoAdicity,
    base: 2 ** width,
    entries: digits * 2 ** width,
  });
  return { root, cost };
}

/**
 * These decide which of the two roots comes out, which callers may rely on: for p = 5 mod 8 the one that Atkin's
 * formula gives, and otherwise Tonelli and Shanks' with the least non-square. noble-curves differs only for p = 9 mod 16,
 * where it takes Kong's: the guess times 1, a root of -1, or a root of plus or minus that.
 */
function rootOfUnity(p: bigint, asNoble: boolean): { generator: bigint; signs: number } {
  const field = new FiniteField(p, 1);
  const [generator] = field.rootOfUnity();
  if (p % 8n === 5n)
    return { generator, signs: (modPow(2n, (p - 5n) / 8n, p) * (generator - 1n)) % p === 1n ? 0 : 0b11 };
  if (!asNoble || p % 16n !== 9n) return { generator, signs: 0 };
  const i = field.sqrt([p - 1n]);
  const factors = [[1n], i, field.sqrt(i), field.sqrt(field.sub([0n], i))].flat();
  const bits = range(0, 3).map((j) => Number(!factors.includes(modPow(generator, BigInt(j), p))) << j);
  return { generator, signs: bits.reduce((all, bit) => all | bit) };
}
