// Proves `lookUp(out, table, count, width, index)` for every count and width, by induction over its two loops. For each
// chunk of an entry, the inner one ors that chunk of entry i into its words under a mask for i = index, and the outer
// one stores them.

import { demand, rangeOfBits } from "./claims.js";
import type { Instruction, Routine } from "./decode.js";
import type { Frame } from "./machine.js";
import { type Kernel, Run } from "./run.js";
import { add, constant, scale, sum, Term } from "./terms.js";
import type { Vector, Word } from "./words.js";

/** The numbers of its parameters and first locals. All from FIRST_WORD on are the chunk's words. */
const [OUT, TABLE, COUNT, WIDTH, INDEX, I, ENTRY, END, FIRST_WORD] = [0, 1, 2, 3, 4, 5, 6, 7, 9];

export function proveLookUp(kernel: Kernel, routine: Routine, stride: number, globals?: readonly number[]): void {
  const any = (): Term => new Term("any", rangeOfBits(24, false));
  const [out, table, count, width, index, offset, i] = Array.from({ length: 7 }, any);
  const [to, from] = [out, table].map((register) =>
    sum([register], [BigInt(stride)], BigInt(kernel.contract.registers?.origin ?? 0)),
  );
  const size = scale(width, BigInt(stride));
  const chunk = routine.locals.slice(FIRST_WORD).reduce((bytes, bits) => bytes + bits / 8, 0);
  demand(stride % chunk === 0, "range", "its chunks do not fill a register");
  const plus = (term: Term, number: number): Term => add(term, constant(BigInt(number)));
  const lanesOf = (word: unknown): readonly Term[] => (word instanceof Term ? [word] : (word as Vector).lanes);

  // Each loop is left at its first test, after a turn from any state that the induction allows.
  for (const endsAt of ["inner", "outer", "neither"]) {
    const run = new Run(kernel, globals);
    const { words } = run;
    words.hasMasks = true;
    const entry = add(add(from, offset), words.product(i, size));
    const isEntry = scale(words.onWords("eq", 32, i, index), -1n);
    const table64 = new Map<number, Term>();
    const wordAt = (byte: number): Term =>
      table64.get(byte) ?? (table64.set(byte, run.unknown(64) as Term).get(byte) as Term);
    const [loops, stored]: [Instruction[], Term[]] = [[], []];
    let [before, depth, tests]: [Term[], number, number] = [[], 0, 0];
    const expect = (condition: boolean): void =>
      demand(condition, "arithmetic", "it is not a masked scan of the whole table");
    const holds = ({ locals }: Frame<Word>, values: Readonly<Record<number, Term>>): void =>
      expect(
        Object.entries(values).every(([local, value]) => words.areEqual(words.termOf(locals[Number(local)]), value)),
      );
    const outerState = (done: Term): Record<number, Term> => ({
      [OUT]: add(to, done),
      [TABLE]: add(from, done),
      [COUNT]: count,
      [WIDTH]: size,
      [INDEX]: index,
      [END]: add(to, size),
    });
    const chunkOf = ({ locals }: Frame<Word>): Term[] => locals.slice(FIRST_WORD).flatMap(lanesOf);
    const scanned = (): Term[] =>
      before.map((word, k) => words.bitwise("or", 64, word, words.bitwise("and", 64, wordAt(8 * k), isEntry)));
    const areEqual = (a: readonly Term[], b: readonly Term[]): boolean =>
      a.length === b.length && b.every((term, k) => a[k] && words.areEqual(a[k], term));

    run.access = ({ op, argument, size: bytes, isVector }, address, value) => {
      const place = words.expand(
        sum([words.termOf(address), op === "store" ? add(to, offset) : entry], [1n, -1n], BigInt(argument)),
      );
      const byte = Number(place.constant);
      const isInPlace =
        place.leaves.size === 0 &&
        byte >= 0 &&
        byte + bytes <= chunk &&
        byte % 8 === 0 &&
        bytes >= 8 &&
        /^(?:load|store)$/.test(op);
      demand(
        isInPlace && (op === "store" ? depth === 1 && tests === 1 : depth === 2),
        "range",
        "an address leaves its entry",
      );
      if (op === "load") return [isVector ? { bits: 64, lanes: [wordAt(byte), wordAt(byte + 8)] } : wordAt(byte)];
      for (const [k, lane] of lanesOf(value).entries()) stored[byte / 8 + k] = lane;
      return [];
    };
    run.decide = (condition) => {
      const [next, limit] = depth === 2 ? [plus(i, 1), count] : [plus(add(to, offset), chunk), add(to, size)];
      expect(++tests === 3 - depth && condition === words.onWords("lt_u", 32, next, limit));
      return endsAt === (depth === 2 ? "inner" : "outer");
    };
    run.onLoop = (event, frame, loop) => {
      const { locals } = frame;
      if (event === "enter") {
        expect(++depth === loops.push(loop) && depth <= 2);
        holds(
          frame,
          depth === 1
            ? outerState(constant(0n))
            : { ...outerState(offset), [I]: constant(0n), [ENTRY]: add(from, offset) },
        );
        if (depth === 2) expect(chunkOf(frame).every((word) => word.isConstant && word.constant === 0n));
        for (const [local, bits] of routine.locals.entries()) locals[local] = run.unknown(bits);
        Object.assign(locals, outerState(offset), depth === 2 && { [I]: i, [ENTRY]: entry });
        before = chunkOf(frame);
        return false;
      }
      if (depth-- === 2) {
        holds(frame, { ...outerState(offset), [I]: plus(i, 1), [ENTRY]: add(entry, size) });
        expect(areEqual(chunkOf(frame), scanned()));
      } else {
        holds(frame, outerState(plus(offset, chunk)));
        expect(areEqual(stored, scanned()));
      }
      return true;
    };
    run.machine.run(routine, [out, table, count, width, index]);
    expect(
      tests === (endsAt === "inner" ? 1 : 2) &&
        depth === Number(endsAt === "inner") &&
        run.machine.hasStopped === (endsAt !== "neither"),
    );
  }
}
