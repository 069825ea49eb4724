// Passes over numbers of 30-bit limbs, of which only the top one has a sign.
import { bitLength, powerOfTwo } from "../../math/bits.js";
import { modInverse } from "../../math/modular.js";
import { type Interval, signedRange, unsignedRange } from "../interval.js";
import { get, i64, increase, int, long, set } from "../wat.js";
import { add, type Body, constant, lowBits, multiply, scale, shiftRight, subtract, type Word, ZERO } from "../word.js";
import { STEPS } from "./batch.js";

export interface Numbers {
  readonly modulus: bigint;
  readonly limbs: number;
  /** d x = f and e x = g modulo m throughout, for the input x. */
  readonly addresses: Readonly<Record<"f" | "g" | "d" | "e" | "m", number>>;
  /** For a modulus that comes at run time, of which `modulus` is the largest: the address of 1 / m mod 2^30. */
  readonly inverseAt: number | undefined;
  readonly end: number;
}

type Name = keyof Numbers["addresses"];

/** |f| and |g| never exceed m, and d and e stay above -2m, so with one bit to spare the top limb is as short as any. */
export function placeNumbers(modulus: bigint, start: number, takesModulus: boolean): Numbers {
  const limbs = Math.max(2, Math.ceil((bitLength(modulus) + 1) / STEPS));
  const [f, g, d, e, m, end] = [0, 1, 2, 3, 4, 5].map((index) => start + 8 * limbs * index);
  return {
    modulus,
    limbs,
    addresses: { f, g, d, e, m },
    inverseAt: takesModulus ? end : undefined,
    end: takesModulus ? end + 8 : end,
  };
}

/** For limbs, and for the entries of a matrix, whose rows at most double in each step. */
const WITHIN_RADIX: Interval = { min: -powerOfTwo(STEPS), max: powerOfTwo(STEPS) };
const CARRY: Interval = signedRange(STEPS + 5);

export function limbOf({ addresses }: Numbers, name: Name, offset: string): Word {
  const bounds = name === "m" ? unsignedRange(STEPS) : WITHIN_RADIX;
  return { code: `(i64.load offset=${addresses[name]} ${offset})`, bounds };
}

/** -1 for a negative number, or else 0. The local `top` is the offset of the top limb of f and g. */
export function signOf(numbers: Numbers, name: Name): Word {
  return shiftRight(limbOf(numbers, name, topOf(numbers, name)), 63);
}

function topOf({ limbs }: Numbers, name: Name): string {
  return name === "f" || name === "g" ? get("top") : int(8 * (limbs - 1));
}

/** Applies the batch's matrix to a pair, and divides by 2^30: exactly for f and g, and modulo m for d and e. */
export function applyMatrix(body: Body, numbers: Numbers, pair: readonly [Name, Name]): void {
  const rows = ["fRow", "gRow"].map((row) => {
    const left = body.bind({ code: `(i64.extend32_s ${get(row)})`, bounds: WITHIN_RADIX });
    return [left, body.bind({ code: i64("shr_s", i64("sub", get(row), left.code), long(32)), bounds: WITHIN_RADIX })];
  });
  const productsAt = (offset: string): Word[] => {
    const [a, b] = pair.map((name) => body.bind(limbOf(numbers, name, offset)));
    return rows.map(([left, right]) => add(multiply(left, a), multiply(right, b)));
  };
  const lowest = productsAt(int(0));
  const multiples = rows.map((row, i) => (pair[0] === "d" ? multipleOfModulus(body, numbers, row, lowest[i]) : ZERO));
  const withModulus = (columns: readonly Word[], offset: string): Word[] =>
    columns.map((column, i) => add(column, multiply(multiples[i], limbOf(numbers, "m", offset))));

  const carries = withModulus(lowest, int(0)).map((column) => startCarry(body, shiftRight(column, STEPS)));
  body.emit(`${set("i", int(8))} (loop`);
  for (const [i, column] of withModulus(productsAt(get("i")), get("i")).entries())
    storeLimb(body, numbers.addresses[pair[i]] - 8, column, carries[i]);
  body.emit(`${increase("i", 8)} (br_if 0 (i32.le_u ${get("i")} ${topOf(numbers, pair[0])})))`);
  for (const [i, name] of pair.entries())
    body.emit(`(i64.store offset=${numbers.addresses[name]} ${topOf(numbers, name)} ${carries[i].code})`);
}

/**
 * First as if m were added to d and e where they are negative, which brings both from (-2m, m) into (-m, m). Then less
 * up to 2^30 m, to clear the lowest limb. After the division the result is in (-2m, m) again.
 */
function multipleOfModulus(body: Body, numbers: Numbers, [left, right]: readonly Word[], lowest: Word): Word {
  const ifNegative = (entry: Word, name: Name): Word => ({
    code: i64("and", entry.code, signOf(numbers, name).code),
    bounds: entry.bounds,
  });
  const added = body.bind(add(ifNegative(left, "d"), ifNegative(right, "e")));
  const { modulus, inverseAt } = numbers;
  const quotient =
    inverseAt === undefined
      ? scale(lowest, modInverse(modulus, powerOfTwo(STEPS)))
      : multiply(lowest, { code: `(i64.load ${int(inverseAt)})`, bounds: unsignedRange(STEPS) });
  return body.bind(subtract(added, lowBits(add(quotient, added), STEPS)));
}

/** Sets d to (d + m if d < 0) * sign, for a sign of 1, 0 or -1. */
export function liftAndScale(body: Body, numbers: Numbers, sign: Word = constant(1n)): void {
  const negative = body.bind(signOf(numbers, "d"));
  const carry = startCarry(body, ZERO);
  const columnAt = (offset: string): Word =>
    multiply(subtract(limbOf(numbers, "d", offset), multiply(limbOf(numbers, "m", offset), negative)), sign);
  const top = topOf(numbers, "d");
  body.emit(`${set("i", int(0))} (loop`);
  storeLimb(body, numbers.addresses.d, columnAt(get("i")), carry);
  body.emit(`${increase("i", 8)} (br_if 0 (i32.lt_u ${get("i")} ${top})))`);
  body.emit(`(i64.store offset=${numbers.addresses.d} ${top} ${add(columnAt(top), carry).code})`);
}

function startCarry(body: Body, first: Word): Word {
  return { ...body.variable(first), bounds: CARRY };
}

function storeLimb(body: Body, address: number, column: Word, carry: Word): void {
  const total = body.bind(add(column, carry));
  body.emit(`(i64.store offset=${address} ${get("i")} ${lowBits(total, STEPS).code})`);
  body.assign(carry, shiftRight(total, STEPS));
}
