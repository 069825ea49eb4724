// A square root on registers, for any prime: one power, and where p = 1 mod 4 a correction by a root of unity.

import { addChain, type Power, programFor } from "../../emit/chain-code.js";
import type { FieldUnit } from "../../emit/field-unit.js";
import type { Context } from "../../emit/module.js";
import { describeCost, POWERS } from "../../emit/statements.js";
import type { Template } from "../../emit/templates.js";
import { byteLength, oddPart, trailingZeros } from "../../math/bits.js";
import { FiniteField } from "../../math/finite-field.js";
import { modPow } from "../../math/modular.js";

interface CorrectionView {
  readonly name: string;
  readonly field: FieldUnit;
  readonly chain: string;
  readonly twoAdicity: number;
  /** A root of unity of order 2^twoAdicity. */
  readonly generator: bigint;
  readonly isNegated: boolean;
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
  isInverse: boolean = false,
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
    ...rootOfUnity(p),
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
 * formula gives, and otherwise Tonelli and Shanks' with the least non-square.
 */
function rootOfUnity(p: bigint): { generator: bigint; isNegated: boolean } {
  const [generator] = new FiniteField(p, 1).rootOfUnity();
  return { generator, isNegated: p % 8n === 5n && (modPow(2n, (p - 5n) / 8n, p) * (generator - 1n)) % p !== 1n };
}
