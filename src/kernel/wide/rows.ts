// Montgomery multiplication on whole 64-bit words, for large moduli: a loop over the words of one operand, each of
// which adds a row of the product and a row of the reduction (Koç, Acar and Kaliski, 1996).

import { range } from "../../math/bits.js";
import { type Interval, unsignedRange } from "../interval.js";
import { chosenBy, get, increase, int, locals, parameters, set } from "../wat.js";
import { add, Body, lowBits, multiply, scale, shiftRight, subtract, type Word, widened, ZERO } from "../word.js";

export interface RowPlan {
  /** The words that one turn of an inner loop takes. */
  readonly chunk: number;
  /** Code for the bytes of a number, which is a whole count of chunks. */
  readonly bytes: string;
  readonly addresses: Readonly<Record<"modulus" | "inverse" | "sum" | "doubled", number>>;
}

const ANY_WORD: Interval = unsignedRange(64);
/** The word above the running sum's last. */
const TOP: Interval = unsignedRange(2);

export function wordAt(address: string, offset: number): Word {
  return { code: `(i64.load offset=${offset} ${address})`, bounds: ANY_WORD };
}

/** Read as a whole word, so that it is never extended by its sign. */
function asWord({ code }: Word): Word {
  return { code, bounds: ANY_WORD };
}

/** Runs `step` for each word from the offset in the local `at` up to `end`. It gets the word's place in its chunk. */
function upTo(body: Body, end: string, chunk: number, step: (offset: number) => void): void {
  const goesOn = `(i32.lt_u ${get("at")} ${end})`;
  body.emit(`(if ${goesOn} (then (loop`);
  for (const index of range(0, chunk - 1)) step(8 * index);
  body.emit(`${increase("at", 8 * chunk)} (br_if 0 ${goesOn}))))`);
}

export function eachWord(body: Body, { chunk, bytes }: RowPlan, step: (offset: number) => void): void {
  body.emit(set("at", int(0)));
  upTo(body, bytes, chunk, step);
}

export function offsetIn(local: string): string {
  return `(i32.add ${get(local)} ${get("at")})`;
}

interface Row {
  /** A word of one operand, which multiplies each word of the other. */
  readonly digit: Word;
  factorAt(offset: number): Word;
  /** Code for the offset below which the other operand is zero, if it is anywhere. */
  readonly start?: string;
  /** What the row adds above its last word. */
  readonly overflow: Word;
}

/** Adds a row to the sum, and the multiple of m that clears its lowest word, and drops that word. */
function addRow(body: Body, plan: RowPlan, top: Word, { digit, factorAt, start, overflow }: Row): void {
  const { modulus, inverse, sum } = plan.addresses;
  body.emit(set("at", int(0)));
  const lowest = add(wordAt(int(0), sum), multiply(factorAt(0), digit));
  const quotient = body.bind(lowBits(multiply(lowest, wordAt(int(0), inverse)), 64));
  const carries = [body.variable(asWord(ZERO)), body.variable(asWord(ZERO))];
  const addProduct = (word: Word, left: Word, right: Word, carry: Word): Word => {
    const total = body.bind(add(add(multiply(left, right, true), word), carry));
    body.assign(carry, shiftRight(total, 64));
    return lowBits(total, 64);
  };
  const sumAt = (offset: number): Word => wordAt(get("at"), sum + offset);
  const reduce = (word: Word, offset: number): void => {
    const reduced = addProduct(word, wordAt(get("at"), modulus + offset), quotient, carries[1]);
    body.emit(`(i64.store offset=${sum + offset - 8} ${get("at")} ${reduced.code})`);
  };
  if (start) upTo(body, start, plan.chunk, (offset) => reduce(sumAt(offset), offset));
  upTo(body, plan.bytes, plan.chunk, (offset) =>
    reduce(addProduct(sumAt(offset), factorAt(offset), digit, carries[0]), offset),
  );
  const highest = body.bind([carries[1], overflow, top].reduce(add, widened(carries[0])));
  body.emit(`(i64.store offset=${sum - 8} ${get("at")} ${lowBits(highest, 64).code})`);
  body.assign(top, shiftRight(highest, 64));
}

/** out = a b / R mod m, by addresses. The sum is zero before and after. */
export function productFunction(plan: RowPlan): string {
  const body = new Body();
  const top = body.variable({ code: ZERO.code, bounds: TOP });
  body.emit("(loop");
  const digit = body.bind(wordAt(`(i32.add ${get("b")} ${get("row")})`, 0));
  addRow(body, plan, top, { digit, factorAt: (offset) => wordAt(offsetIn("a"), offset), overflow: ZERO });
  body.emit(`${increase("row", 8)} (br_if 0 (i32.lt_u ${get("row")} ${plan.bytes})))`);
  subtractOnce(body, plan, top);
  return body.toFunction(`$mulAt ${parameters(["out", "a", "b"])} ${locals("i32", ["at", "row"])}`);
}

/** A product of two chunks of a comes twice, so a chunk's rows take itself, twice all above it, and nothing below. */
export function squareFunction(plan: RowPlan): string {
  const { chunk, bytes, addresses } = plan;
  const body = new Body();
  const top = body.variable({ code: ZERO.code, bounds: TOP });
  const write = (offset: number, code: string): void =>
    body.emit(`(i64.store offset=${addresses.doubled + offset} ${get("at")} ${code})`);
  body.emit(`(loop ${set("start", get("row"))} ${set("at", get("row"))}`);
  for (const index of range(0, chunk - 1)) write(8 * index, wordAt(offsetIn("a"), 8 * index).code);
  body.emit(increase("at", 8 * chunk));
  const carry = body.variable({ code: ZERO.code, bounds: unsignedRange(1) });
  upTo(body, bytes, chunk, (offset) => {
    const word = body.bind(wordAt(offsetIn("a"), offset));
    write(offset, add(scale(word, 2n), carry).code);
    body.assign(carry, shiftRight(word, 63));
  });
  body.emit("(loop");
  const digit = body.bind(wordAt(`(i32.add ${get("a")} ${get("row")})`, 0));
  const factorAt = (offset: number): Word => wordAt(get("at"), addresses.doubled + offset);
  addRow(body, plan, top, { digit, factorAt, start: get("start"), overflow: multiply(digit, carry) });
  body.emit(`${increase("row", 8)} (br_if 0 (i32.lt_u ${get("row")} (i32.add ${get("start")} ${int(8 * chunk)}))))`);
  // The quotient of each later row reads the lowest word, which is no longer a part of it.
  body.emit(`(i64.store ${int(addresses.doubled)} ${ZERO.code}) (br_if 0 (i32.lt_u ${get("row")} ${bytes})))`);
  subtractOnce(body, plan, top);
  return body.toFunction(`$squareAt ${parameters(["out", "a"])} ${locals("i32", ["at", "row", "start"])}`);
}

/** Writes the sum, less m unless that is negative. There is no branch. */
function subtractOnce(body: Body, plan: RowPlan, top: Word): void {
  const { modulus, sum } = plan.addresses;
  const borrow = body.variable({ code: ZERO.code, bounds: { min: -1n, max: 0n } });
  eachWord(body, plan, (offset) => {
    const [ofSum, other] = [sum, modulus].map((address) => wordAt(get("at"), address + offset));
    const difference = body.bind(add(subtract(widened(ofSum), other), borrow));
    body.emit(`(i64.store offset=${offset} ${offsetIn("out")} ${lowBits(difference, 64).code})`);
    body.assign(borrow, shiftRight(difference, 64));
  });
  const isNegative = body.bind(shiftRight(add(top, borrow), 63)).code;
  eachWord(body, plan, (offset) => {
    const less = body.bind(wordAt(offsetIn("out"), offset)).code;
    const chosen = chosenBy(isNegative, wordAt(get("at"), sum + offset).code, less);
    body.emit(`(i64.store offset=${offset} ${offsetIn("out")} ${chosen})`);
    body.emit(`(i64.store offset=${sum + offset} ${get("at")} ${ZERO.code})`);
  });
}
