// Montgomery multiplication on whole 64-bit words, for large moduli: a loop over the words of one operand, each of
// which adds a row of the product and a row of the reduction (Koç, Acar and Kaliski, 1996).

import { range } from "../../math/bits.js";
import { BoundsError, contains, type Interval, plus, scaled, shiftedRight, times, unsignedRange } from "../interval.js";
import { describeValue } from "../unrolled/notes.js";
import { add, Body, lowBits, multiply, shiftRight, subtract, type Word, widened, ZERO } from "../unrolled/word.js";
import { get, increase, int, locals, parameters, set } from "../wat.js";

export interface RowPlan {
  /** The words that one turn of an inner loop takes. */
  readonly chunk: number;
  /** Code for the bytes of a number, which is a whole count of chunks. */
  readonly bytes: string;
  readonly addresses: Readonly<Record<"modulus" | "inverse" | "sum", number>>;
}

const ANY_WORD: Interval = unsignedRange(64);
const ONE_BIT: Interval = unsignedRange(1);

function wordAt(address: string, offset: number): Word {
  return { code: `(i64.load offset=${offset} ${address})`, bounds: ANY_WORD };
}

/** Read as a whole word, so that it is never extended by its sign. */
function asWord({ code }: Word): Word {
  return { code, bounds: ANY_WORD };
}

/** The bounds of a local that a loop changes must hold after each turn too. */
function update(body: Body, variable: Word, word: Word): void {
  if (!contains(variable.bounds, word.bounds)) throw new BoundsError("a carry may overflow");
  body.assign(variable, word);
}

/** Runs `step` for each word of a number. The word's offset is the local `at`, plus what `step` is given. */
export function eachWord(body: Body, { chunk, bytes }: RowPlan, step: (offset: number) => void): void {
  body.emit(`${set("at", int(0))} (loop`);
  for (const index of range(0, chunk - 1)) step(8 * index);
  body.emit(`${increase("at", 8 * chunk)} (br_if 0 (i32.lt_u ${get("at")} ${bytes})))`);
}

export function offsetIn(local: string): string {
  return `(i32.add ${get(local)} ${get("at")})`;
}

/** out = a b / R mod m, by addresses. The sum is zero before and after. */
export function productFunction(plan: RowPlan): string {
  const { modulus, inverse, sum } = plan.addresses;
  const body = new Body();
  const top = body.variable({ code: ZERO.code, bounds: ONE_BIT });
  body.emit(`${set("end", `(i32.add ${get("b")} ${plan.bytes})`)} (loop`);
  const digit = body.bind(wordAt(get("b"), 0));
  const lowest = add(wordAt(int(0), sum), multiply(wordAt(get("a"), 0), digit));
  const quotient = body.bind(lowBits(multiply(lowest, wordAt(int(0), inverse)), 64));
  const carries = [body.variable(asWord(ZERO)), body.variable(asWord(ZERO))];
  const addProduct = (word: Word, left: Word, right: Word, carry: Word): Word => {
    const total = body.bind(add(add(multiply(left, right, true), word), carry));
    update(body, carry, shiftRight(total, 64));
    return lowBits(total, 64);
  };
  eachWord(body, plan, (offset) => {
    const withRow = addProduct(wordAt(get("at"), sum + offset), wordAt(offsetIn("a"), offset), digit, carries[0]);
    const reduced = addProduct(withRow, wordAt(get("at"), modulus + offset), quotient, carries[1]);
    // One word down, which divides by 2^64.
    body.emit(`(i64.store offset=${sum + offset - 8} ${get("at")} ${reduced.code})`);
  });
  const highest = body.bind(add(add(widened(carries[0]), carries[1]), top));
  body.emit(`(i64.store offset=${sum - 8} ${get("at")} ${lowBits(highest, 64).code})`);
  update(body, top, shiftRight(highest, 64));
  body.emit(`${increase("b", 8)} (br_if 0 (i32.lt_u ${get("b")} ${get("end")})))`);
  subtractOnce(body, plan, top);
  return body.toFunction(`$mulAt ${parameters(["out", "a", "b"])} ${locals("i32", ["at", "end"])}`);
}

/** Writes the sum, less m unless that is negative. There is no branch. */
function subtractOnce(body: Body, plan: RowPlan, top: Word): void {
  const { modulus, sum } = plan.addresses;
  const borrow = body.variable({ code: ZERO.code, bounds: { min: -1n, max: 0n } });
  eachWord(body, plan, (offset) => {
    const [own, other] = [sum, modulus].map((address) => wordAt(get("at"), address + offset));
    const difference = body.bind(add(subtract(widened(own), other), borrow));
    body.emit(`(i64.store offset=${offset} ${offsetIn("out")} ${lowBits(difference, 64).code})`);
    update(body, borrow, shiftRight(difference, 64));
  });
  const isNegative = body.bind(shiftRight(add(top, borrow), 63)).code;
  eachWord(body, plan, (offset) => {
    const less = body.bind(wordAt(offsetIn("out"), offset)).code;
    const change = `(i64.and ${isNegative} (i64.xor ${less} ${wordAt(get("at"), sum + offset).code}))`;
    body.emit(`(i64.store offset=${offset} ${offsetIn("out")} (i64.xor ${less} ${change}))`);
    body.emit(`(i64.store offset=${sum + offset} ${get("at")} ${ZERO.code})`);
  });
}

/** Shows that one subtraction is enough: a row leaves the sum below 2 m, if it was so before. */
export function proveRows(modulus: bigint): string {
  const residue = { min: 0n, max: modulus - 1n };
  const sum = { min: 0n, max: 2n * modulus - 1n };
  const rows = [times(residue, ANY_WORD), scaled(ANY_WORD, modulus)];
  if (!contains(sum, shiftedRight(rows.reduce(plus, sum), 64))) throw new BoundsError("the rows keep growing");
  return `The generator carried a range with each word, and found that no sum outgrows 128 bits, and that each row leaves the running sum in ${describeValue(sum, modulus)}.`;
}
