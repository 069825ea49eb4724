// Sums a range of a product's columns, and writes them as digits.
//
// A vector of the digits a[i..i+7], against (b[j], b[j-1]) in every lane, gives two products for each of the columns
// i + j, i + j + 2, and so on; against (b[j+1], b[j]) it serves the columns between. So a tile of columns from k
// keeps `even` and `odd` sums, and steps j by two with i = k - j.

import { range } from "../../math/bits.js";
import { doWhile, get, greater, increase, int, lanes16, lanes32, lesser, locals, plus, set } from "../wat.js";
import { DIGIT_BIAS, DIGIT_BITS, DIGIT_MASK, HALF_RADIX, STEPS_PER_FLUSH } from "./digits.js";
import { inDigits, type Plan } from "./plan.js";

export interface Columns {
  readonly name: string;
  /** Where the second operand's pairs are. The first operand and the output are parameters. */
  readonly pairs: number;
  /** Code for the first column, and for the one after the last. */
  readonly from: string;
  readonly to: string;
  /** Whether both operands are the same, so that each cross product is made once. */
  readonly isSquare?: boolean;
  /** The address of digits to add to the product. */
  readonly addend?: number;
}

/** Writes digits congruent to the columns' sum modulo 2^(14 * to), then up to a tile more of no use. */
export function columnsFunction(plan: Plan, columns: Columns): string {
  const { name, pairs, from, to, isSquare } = columns;
  const tile = 8 * plan.vectors;
  const vectors = range(0, plan.vectors - 1);
  const sums = vectors.flatMap((vector) => [`even${vector}`, `odd${vector}`]);
  const flush = sums.flatMap((sum) => [
    set(`${sum}High`, `(i32x4.add ${get(`${sum}High`)} (i32x4.shr_s ${get(sum)} ${int(DIGIT_BITS)}))`),
    set(sum, `(v128.and ${get(sum)} ${lanes32(DIGIT_MASK)})`),
  ]);
  const pairAt = (j: string): string => plus(`(i32.shl ${j} ${int(2)})`, pairs);
  const startAt = (j: string): string[] => [
    set("pair", pairAt(j)),
    set("digits", `(i32.add ${get("a")} (i32.shl (i32.sub ${get("k")} ${j}) ${int(1)}))`),
  ];
  const half = `(i32.shr_u ${get("k")} ${int(1)})`;

  // Around the diagonal of a square, only the products a[i] * a[j] with i > j count. The boundary crosses one vector
  // in two steps, where a mask applies it; the vectors below it have nothing left to add.
  const diagonalSteps = isSquare ? tile / 4 : 0;
  const firstMask = plan.addresses.masks - 2;
  const diagonal = [
    ...startAt(half),
    ...vectors.flatMap((crossed) => [
      set("mask", int(firstMask)),
      doWhile(
        [...step(vectors.slice(crossed), crossed), increase("mask", -8)],
        `(i32.ne ${get("mask")} ${int(firstMask - 16)})`,
      ),
    ]),
  ];
  const body = [
    ...vectors.flatMap((vector) => startSums(vector, columns.addend)),
    ...(isSquare ? diagonal : []),
    ...startAt(greater(`(i32.sub ${get("k")} ${inDigits(plan, 1, -2)})`, int(0))),
    set("end", pairAt(isSquare ? half : lesser(plus(get("k"), tile), inDigits(plan, 1, 2)))),
    set("stop", plus(get("pair"), 8 * (STEPS_PER_FLUSH - diagonalSteps))),
    doWhile(
      [
        set("stop", lesser(get("stop"), get("end"))),
        `(if (i32.lt_u ${get("pair")} ${get("stop")}) (then ${doWhile(step(vectors), `(i32.lt_u ${get("pair")} ${get("stop")})`)}))`,
        ...flush,
        increase("stop", 8 * STEPS_PER_FLUSH),
      ],
      `(i32.lt_u ${get("pair")} ${get("end")})`,
    ),
    ...(isSquare ? [...vectors.flatMap(completeSquare), ...flush] : []),
    ...vectors.flatMap(writeDigits),
    increase("out", 2 * tile),
    increase("k", tile),
  ];
  const vectorLocals = ["x", "evenPair", "oddPair", "middle", "top", "carry", "lastMiddle", "lastTop", "lastCarry"];
  return `(func $${name} (param $out i32) (param $a i32) ${locals("i32", ["k", "pair", "digits", "mask", "stop", "end"])}
${locals("v128", [...sums, ...sums.map((sum) => `${sum}High`), ...vectorLocals])}
${set("k", from)} ${set("lastCarry", lanes16(1))}
${doWhile(body, `(i32.lt_u ${get("k")} ${to})`)})`;
}

function startSums(vector: number, addend: number | undefined): string[] {
  const highs = [set(`even${vector}High`, lanes32(0)), set(`odd${vector}High`, lanes32(0))];
  if (addend === undefined) return [set(`even${vector}`, lanes32(0)), set(`odd${vector}`, lanes32(0)), ...highs];
  return [
    set("x", `(v128.load offset=${addend + 16 * vector} (i32.shl ${get("k")} ${int(1)}))`),
    set(`even${vector}`, `(i32x4.shr_s (i32x4.shl ${get("x")} ${int(16)}) ${int(16)})`),
    set(`odd${vector}`, `(i32x4.shr_s ${get("x")} ${int(16)})`),
    ...highs,
  ];
}

/** One step a turn of the loop: engines hoist all of a longer body's loads, and run out of registers. */
function step(vectors: readonly number[], masked?: number): string[] {
  const load = (vector: number, base: string): string => `(v128.load offset=${16 * vector} ${get(base)})`;
  const accumulate = (sum: string, pair: string): string =>
    set(sum, `(i32x4.add ${get(sum)} (i32x4.dot_i16x8_s ${get("x")} ${get(pair)}))`);
  return [
    set("evenPair", `(v128.load32_splat ${get("pair")})`),
    set("oddPair", `(v128.load32_splat offset=4 ${get("pair")})`),
    ...vectors.flatMap((vector) => [
      set("x", vector === masked ? `(v128.and ${load(vector, "digits")} ${load(0, "mask")})` : load(vector, "digits")),
      accumulate(`even${vector}`, "evenPair"),
      accumulate(`odd${vector}`, "oddPair"),
    ]),
    increase("pair", 8),
    increase("digits", -4),
  ];
}

/** Doubles the cross products, and adds a[i]^2 to column 2i. */
function completeSquare(vector: number): string[] {
  const doubled = [`even${vector}`, `odd${vector}`].flatMap((sum) => [sum, `${sum}High`]);
  return [
    ...doubled.map((sum) => set(sum, `(i32x4.add ${get(sum)} ${get(sum)})`)),
    set("x", `(v128.load16x4_u offset=${8 * vector} (i32.add ${get("a")} ${get("k")}))`),
    set(`even${vector}`, `(i32x4.add ${get(`even${vector}`)} (i32x4.dot_i16x8_s ${get("x")} ${get("x")}))`),
  ];
}

/**
 * A column is low + middle * 2^14 + top * 2^28. The three parts that fall on one digit fit half a lane, and their
 * carry is so small that it need not ripple.
 */
function writeDigits(vector: number): string[] {
  const even = `even${vector}`;
  const odd = `odd${vector}`;
  // Takes each lane's low half from the first value, and its high half from the second.
  const blend = (low: string, high: string): string =>
    `(i8x16.shuffle ${range(0, 15)
      .map((byte) => (byte & 2 ? byte + 16 : byte))
      .join(" ")} ${low} ${high})`;
  const raised = (sum: string, bits: number): string => `(i32x4.shl ${get(sum)} ${int(bits)})`;
  const movedUp = (last: string, now: string, places: number): string =>
    `(i8x16.shuffle ${range(16 - 2 * places, 31 - 2 * places).join(" ")} ${get(last)} ${get(now)})`;
  const add = (...terms: string[]): string => terms.reduce((left, right) => `(i16x8.add ${left} ${right})`);
  const low = blend(get(even), raised(odd, 16));
  return [
    set("middle", `(v128.and ${blend(get(`${even}High`), raised(`${odd}High`, 16))} ${lanes16(DIGIT_MASK)})`),
    set("top", blend(`(i32x4.shr_s ${get(`${even}High`)} ${int(DIGIT_BITS)})`, raised(`${odd}High`, 16 - DIGIT_BITS))),
    set("x", add(low, movedUp("lastMiddle", "middle", 1), movedUp("lastTop", "top", 2), lanes16(DIGIT_BIAS))),
    set("carry", `(i16x8.shr_u ${get("x")} ${int(DIGIT_BITS)})`),
    `(v128.store offset=${16 * vector} ${get("out")}
      ${add(`(v128.and ${get("x")} ${lanes16(DIGIT_MASK)})`, movedUp("lastCarry", "carry", 1), lanes16(-HALF_RADIX - 1))})`,
    set("lastMiddle", get("middle")),
    set("lastTop", get("top")),
    set("lastCarry", get("carry")),
  ];
}
