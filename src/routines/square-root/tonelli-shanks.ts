// A square root on registers, for any prime: one power, and where p = 1 mod 4 a correction by a root of unity.

import { addChain, type Power, programFor } from "../../emit/chain-code.js";
import type { FieldUnit } from "../../emit/field-unit.js";
import type { Context } from "../../emit/module.js";
import { describeCost, POWERS } from "../../emit/statements.js";
import { camelCase } from "../../input/letter-case.js";
import { byteLength, oddPart, range, trailingZeros } from "../../math/bits.js";
import { FiniteField } from "../../math/finite-field.js";
import { mod, modPow } from "../../math/modular.js";

interface CorrectionView {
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
  const { module } = context;
  const p = power.modulus;
  const program = programFor(power, context);
  const cost = describeCost(program, POWERS);
  const named = (role: string): string => camelCase(`${field.name.replace(/field$/i, "")}-${role}`.replace(/^-/, ""));
  const chainFor = (purpose: string): string =>
    power.exponent === 0n
      ? module.shareHelper(field, named("rootChain"), "routines/square-root/zeroth-power", { field })
      : addChain(context, {
          name: named(isInverse && p % 4n === 3n ? "inverseRootChain" : "rootChain"),
          purpose,
          program,
          vocabulary: POWERS,
          provider: field,
          isShared: true,
        });
  const purpose = isInverse ? "x^((p - 3) / 4), which is 1 over a root" : "x^((p + 1) / 4), which is a root";
  if (p % 4n !== 1n) return { root: chainFor(`${purpose} if x has one`), cost };

  const name = named(isInverse ? "inverseRoot" : "squareRoot");
  const twoAdicity = trailingZeros(p - 1n);
  // It decides which of the two roots comes out, which callers may rely on.
  const [generator] = new FiniteField(p, 1).rootOfUnity();
  if (twoAdicity === 2) {
    const sign = (modPow(2n, (p - 5n) / 8n, p) * (generator - 1n)) % p === 1n ? 1n : -1n;
    const view = {
      field,
      isInverse,
      chain: chainFor("x^((p - 5) / 8)"),
      ifOne: sign,
      ifMinusOne: mod(sign * generator, p),
    };
    return {
      root: module.shareHelper<
        Pick<CorrectionView, "field" | "chain" | "isInverse"> & Record<"ifOne" | "ifMinusOne", bigint>
      >(field, name, "routines/square-root/five-mod-eight", view),
      cost,
    };
  }
  const isHuge = 4 * twoAdicity * byteLength(p) > LARGEST_TABLE_BYTES;
  const width = twoAdicity <= DIGIT_BITS || isHuge ? 2 : DIGIT_BITS;
  const digits = Math.ceil(twoAdicity / width);
  const root = module.shareHelper<CorrectionView>(field, name, "routines/square-root/tonelli-shanks", {
    field,
    isInverse,
    chain: chainFor("x^((q - 1) / 2), where q is the odd part of p - 1"),
    twoAdicity,
    generator,
    signs: asNoble && twoAdicity === 3 ? signsOfKong(p, generator) : 0,
    digits,
    width,
    padding: digits * width - twoAdicity,
    base: 2 ** width,
    entries: digits * 2 ** width,
  });
  return { root, cost };
}

/** For p = 9 mod 16, noble-curves takes Kong's root: the guess times 1, a root of -1, or a root of plus or minus that. */
function signsOfKong(p: bigint, generator: bigint): number {
  const field = new FiniteField(p, 1);
  const i = field.sqrt([p - 1n]);
  const factors = [[1n], i, field.sqrt(i), field.sqrt(field.sub([0n], i))].flat();
  const bits = range(0, 3).map((j) => Number(!factors.includes(modPow(generator, BigInt(j), p))) << j);
  return bits.reduce((all, bit) => all | bit);
}
