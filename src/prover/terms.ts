// Exact integers, as terms in unknowns, each with a range. Nothing here wraps: a word's term only agrees with it modulo
// 2^bits, and reading it as a signed or an unsigned number is a remainder like any other.

import { demand, hull, overlap, power, type Range, rangeOfBits, shiftedDown, times } from "./claims.js";

/**
 * - sum: `constant`, plus each of `operands` times its factor. With no operands it is a constant.
 * - product: of its two operands.
 * - remainder: an unknown that agrees with its operand modulo 2^bits.
 * - quotient: its operand divided by 2^bits, which is exact.
 * - any other name: an unknown that is the same for the same operands.
 */
export class Term {
  min: bigint;
  max: bigint;
  readonly id: number;
  readonly kind: string;
  readonly operands: readonly Term[];
  factors: readonly bigint[] = NONE;
  constant: bigint = 0n;
  bits: number = 0;
  /** For a quotient: the term whose remainder was taken off. */
  dividend: Term | undefined = undefined;
  /** A limb and its carry both ask for this. */
  lastRemainder: Term | undefined = undefined;
  /** Kept by `expand`: its last visit, what it stands for there, its weight, and the most halvings below it. */
  visit: number = 0;
  meaning: Term | undefined = undefined;
  weight: bigint = 0n;
  halvings: number = 0;

  constructor(kind: string, { min, max }: Range, operands: readonly Term[] = NONE) {
    this.min = min;
    this.max = max;
    this.id = ++count;
    this.kind = kind;
    this.operands = operands;
  }

  get isConstant(): boolean {
    return this.kind === "sum" && this.operands.length === 0;
  }
}

const NONE: readonly never[] = [];
let count: number = 0;

/** (constant + the sum of each leaf times its coefficient) / 2^shift. */
export interface Form {
  readonly leaves: Map<Term, bigint>;
  constant: bigint;
  shift: number;
}

export interface Expansion {
  /** Whether it looks inside quotients; and inside products too. */
  readonly through?: "quotients" | "products";
  readonly stops?: ReadonlySet<Term>;
  /** Puts a remainder's operand in its place wherever that changes the whole by a multiple of 2^liftBits. */
  readonly liftBits?: number;
}

export function constant(value: bigint): Term {
  const term = new Term("sum", { min: value, max: value });
  term.constant = value;
  return term;
}

export function sum(operands: readonly Term[], factors: readonly bigint[], offset: bigint = 0n): Term {
  const kept: Term[] = [];
  const keptFactors: bigint[] = [];
  let total = offset;
  let min = 0n;
  let max = 0n;
  for (let i = 0; i < operands.length; i++) {
    const operand = operands[i];
    const factor = factors[i];
    if (operand.isConstant) total += factor * operand.constant;
    if (operand.isConstant || factor === 0n) continue;
    kept.push(operand);
    keptFactors.push(factor);
    min += factor === 1n ? operand.min : factor * (factor < 0n ? operand.max : operand.min);
    max += factor === 1n ? operand.max : factor * (factor < 0n ? operand.min : operand.max);
  }
  if (kept.length === 1 && keptFactors[0] === 1n) {
    // x + 0 and (x + c) - c are x itself, so that they share its products.
    const { operands: inner, factors: innerFactors, constant: added } = kept[0];
    if (total === 0n) return kept[0];
    if (added === -total && inner.length === 1 && innerFactors[0] === 1n) return inner[0];
  }
  const term = new Term("sum", { min: min + total, max: max + total }, kept);
  term.factors = keptFactors;
  term.constant = total;
  return term;
}

export const add = (a: Term, b: Term): Term => sum([a, b], [1n, 1n]);
export const subtract = (a: Term, b: Term): Term => sum([a, b], [1n, -1n]);
export const scale = (a: Term, factor: bigint): Term => sum([a], [factor]);

/** The sum of limb i times 2^(width i). */
export function join(limbs: readonly Term[], width: number): Term {
  return sum(
    limbs,
    limbs.map((_, i) => power(width * i)),
  );
}

export function narrow(term: Term, range: Range): Term {
  return Object.assign(term, overlap(term, range));
}

/** A quotient that is known to be exact, and to lie in `range`. */
export function named(dividend: Term, bits: number, range: Range): Term {
  return Object.assign(new Term("quotient", range, [dividend]), { bits });
}

function termOf({ leaves, constant: offset }: Form): Term {
  return sum([...leaves.keys()], [...leaves.values()], offset);
}

export function rangeOf(form: Form): Range {
  const { min, max } = termOf(form);
  return { min: -(-min >> BigInt(form.shift)), max: max >> BigInt(form.shift) };
}

export function isZero({ leaves, constant: offset }: Form): boolean {
  return leaves.size === 0 && offset === 0n;
}

function keyOf({ leaves, constant: offset }: Form): string {
  const sorted = [...leaves].sort(([a], [b]) => a.id - b.id);
  return `${sorted.map(([{ id }, factor]) => `${id}*${factor}`)}+${offset}`;
}

/** With coefficients in (-2^(bits - 1), 2^(bits - 1)]. */
function modulo({ leaves, constant: offset }: Form, bits: number): Form {
  const reduce = (value: bigint): bigint => -BigInt.asIntN(bits, -value);
  const reduced = new Map<Term, bigint>();
  for (const [leaf, factor] of leaves) if (reduce(factor) !== 0n) reduced.set(leaf, reduce(factor));
  return { leaves: reduced, constant: reduce(offset), shift: 0 };
}

export function twosIn(value: bigint): number {
  return Math.log2(Number(value & -value));
}

/** The terms of one run. Equal ones get the same unknown. */
export class Terms {
  /** Terms that a case of the proof has narrowed. */
  readonly assumed: Term[] = [];
  /** Another term that agrees with a leaf modulo 2^bits, by a premise. */
  congruent: (leaf: Term, bits: number) => Term | undefined = () => undefined;
  /** How many remainders a term may be traced back through. Montgomery's step on whole words needs three. */
  mostTraced: number = 1;
  /** How many more terms this run may visit. A wrong loop could otherwise keep it busy for hours. */
  patience: number = 50_000_000;
  /** Whether equal sums give the same product, even where they were made apart. That takes longer. */
  comparesFactors: boolean = false;
  private readonly known: Map<string, Term> = new Map();
  private readonly products: Map<Term, Map<Term, Term>> = new Map();

  private once(key: string, make: () => Term): Term {
    if (!this.known.has(key)) this.known.set(key, make());
    return this.known.get(key) as Term;
  }

  /** The result of an operation of which only a range is known. */
  opaque(kind: string, operands: readonly Term[], range: Range, isCommutative: boolean = false): Term {
    const keys = operands.map((operand) => keyOf(this.expand(operand)));
    return this.once(
      `${kind} ${(isCommutative ? keys.sort() : keys).join(" ")}`,
      () => new Term(kind, range, operands),
    );
  }

  /** `off` where the mask is 0, and `on` where it is -1. */
  choice(mask: Term, off: Term, on: Term): Term {
    return this.opaque("choice", [mask, off, on], hull(off, on));
  }

  areEqual(a: Term, b: Term, expansion?: Expansion): boolean {
    return a === b || isZero(this.expand(subtract(a, b), expansion));
  }

  product(a: Term, b: Term): Term {
    if (a.isConstant || b.isConstant) return a.isConstant ? scale(b, a.constant) : scale(a, b.constant);
    if (a.kind === "sum" && a.operands.length === 1 && a.constant === 0n)
      return scale(this.product(a.operands[0], b), a.factors[0]);
    if (b.kind === "sum" && b.operands.length === 1 && b.constant === 0n) return this.product(b, a);
    if (this.comparesFactors) {
      const [left, right] = [a, b].map((x) => (x.kind === "sum" ? this.once(keyOf(this.expand(x)), () => x) : x));
      if (left !== a || right !== b) return this.product(left, right);
    }
    if (a.id > b.id) return this.product(b, a);
    const row = this.products.get(a) ?? new Map<Term, Term>();
    let term = row.get(b);
    if (!term) {
      const { min, max } = times(a, b);
      term = new Term("product", { min: a === b && min < 0n ? 0n : min, max }, [a, b]);
      this.products.set(a, row.set(b, term));
    }
    return term;
  }

  /** x modulo 2^bits, from 0 up or else centred on 0. */
  remainder(x: Term, bits: number, isCentred: boolean = false): Term {
    const range = rangeOfBits(bits, isCentred);
    // Where all of a term's range has one quotient, its remainder is no new unknown.
    const unlessWrapping = (term: Term): Term | undefined => {
      const [low, high] = [term.min, term.max].map((bound) => (bound - range.min) >> BigInt(bits));
      return low === high ? sum([term], [1n], -low * power(bits)) : undefined;
    };
    if (x.min >= range.min && x.max <= range.max) return x;
    const plain = unlessWrapping(x);
    if (plain) return plain;
    if (x.lastRemainder?.bits !== bits || x.lastRemainder.min < 0n !== isCentred) x.lastRemainder = undefined;
    if (x.lastRemainder) return x.lastRemainder;
    const whole = this.expand(x);
    const first = modulo(whole, bits);
    return this.once(`${keyOf(first)} mod ${bits} ${isCentred}`, () => {
      let found = unlessWrapping(termOf(first)) ?? this.ofUpperPart(whole, bits, isCentred);
      for (
        let [form, traced]: [Form | undefined, number] = [first, 0];
        !found && form && traced < this.mostTraced;
        traced++
      ) {
        form = this.tracedBack(form, bits);
        found = form && unlessWrapping(termOf(form));
      }
      if (!found) x.lastRemainder = Object.assign(new Term("remainder", range, [x]), { bits });
      return found ?? (x.lastRemainder as Term);
    });
  }

  /** (low + 2^s high) mod 2^bits = low + 2^s (high mod 2^(bits - s)), for low in [0, 2^s). */
  private ofUpperPart({ leaves, constant: offset }: Form, bits: number, isCentred: boolean): Term | undefined {
    const pieces = [...leaves, ...(offset === 0n ? [] : [[constant(1n), offset] as const])];
    const twos = pieces.map(([, factor]) => twosIn(factor));
    for (const s of [...new Set(twos)].sort((a, b) => b - a)) {
      if (s === 0 || s >= bits) continue;
      const [low, high] = [false, true].map((isHigh) => pieces.filter((_, i) => twos[i] >= s === isHigh));
      const lower = sum(
        low.map(([leaf]) => leaf),
        low.map(([, factor]) => factor),
      );
      if (lower.min < 0n || lower.max >= power(s)) continue;
      const upper = sum(
        high.map(([leaf]) => leaf),
        high.map(([, factor]) => factor >> BigInt(s)),
      );
      return sum([lower, this.remainder(upper, bits - s, isCentred)], [1n, power(s)]);
    }
    return undefined;
  }

  /** The same modulo 2^bits, with its newest remainder replaced by what that came from. */
  private tracedBack(form: Form, bits: number): Form | undefined {
    let [newest, source]: (Term | undefined)[] = [];
    for (const leaf of form.leaves.keys()) {
      const other = leaf.kind === "remainder" && leaf.bits >= bits ? leaf.operands[0] : this.congruent(leaf, bits);
      if (other && leaf.id > (newest?.id ?? 0)) [newest, source] = [leaf, other];
    }
    if (!newest || !source) return undefined;
    const factor = form.leaves.get(newest) as bigint;
    return modulo(this.expand(sum([termOf(form), newest, source], [1n, -factor, factor])), bits);
  }

  /** (x - remainder) / 2^bits, where the remainder is one of x. By default that is the floor of x / 2^bits. */
  quotient(x: Term, bits: number, remainder: Term = this.remainder(x, bits)): Term {
    const multiple = subtract(x, remainder);
    const form = this.expand(multiple);
    const range = { min: -(-multiple.min >> BigInt(bits)), max: multiple.max >> BigInt(bits) };
    const tight = remainder.min >= 0n ? overlap(range, shiftedDown(x, bits)) : range;
    const factors = [form.constant, ...form.leaves.values()];
    if (factors.every((factor) => factor % power(bits) === 0n)) {
      const [offset, ...rest] = factors.map((factor) => factor >> BigInt(bits));
      return narrow(sum([...form.leaves.keys()], rest, offset), tight);
    }
    const make = (): Term =>
      Object.assign(named(multiple, bits, tight), { dividend: remainder.min >= 0n ? x : undefined });
    return narrow(this.once(`${keyOf(form)} / ${bits}`, make), tight);
  }

  /** A term as a sum of leaves. Each term below it is visited once, and hands its weight down. */
  expand(root: Term, { through, stops, liftBits }: Expansion = {}): Form {
    const opens = (term: Term): boolean =>
      !stops?.has(term) && (term.kind === "sum" || (term.kind === "quotient" && through !== undefined));
    const [order, visit]: [Term[], number] = [[], ++count];
    const enter = (term: Term): number => {
      if (term.visit === visit) return term.halvings;
      term.visit = visit;
      term.weight = 0n;
      term.meaning = opens(term) ? term : through === "products" ? this.multipliedOut(term, opens) : undefined;
      const below =
        term.meaning === term || (liftBits && term.kind === "remainder")
          ? term.operands
          : term.meaning
            ? [term.meaning]
            : NONE;
      let halvings = 0;
      for (const operand of below) halvings = Math.max(halvings, enter(operand));
      term.halvings = halvings + (term.meaning === term ? term.bits : 0);
      order.push(term);
      return term.halvings;
    };
    const form: Form = { leaves: new Map(), constant: 0n, shift: enter(root) };
    this.patience -= order.length;
    demand(this.patience > 0, "form", "it takes the prover too long");
    root.weight = power(form.shift);
    for (let i = order.length - 1; i >= 0; i--) {
      const term = order[i];
      const { weight, meaning, operands, factors, bits } = term;
      if (weight === 0n) continue;
      // Weights are long, and would crowd the heap.
      term.weight = 0n;
      if (meaning === term && term.kind === "sum") {
        if (term.constant !== 0n) form.constant += weight * term.constant;
        for (let j = 0; j < operands.length; j++)
          operands[j].weight += factors[j] === 1n ? weight : weight * factors[j];
      } else if (meaning === term) operands[0].weight += weight >> BigInt(bits);
      else if (meaning) meaning.weight += weight;
      else if (
        liftBits &&
        term.kind === "remainder" &&
        BigInt.asUintN(Math.max(0, liftBits + form.shift - bits), weight) === 0n
      )
        operands[0].weight += weight;
      else form.leaves.set(term, weight);
    }
    return form;
  }

  private multipliedOut({ kind, operands }: Term, opens: (term: Term) => boolean): Term | undefined {
    const place = kind === "product" ? operands.findIndex(opens) : -1;
    if (place < 0) return undefined;
    const [open, other] = [operands[place], operands[1 - place]];
    const products = open.operands.map((operand) => this.product(operand, other));
    if (open.kind === "quotient") return named(products[0], open.bits, times(open, other));
    return sum([...products, other], [...open.factors, open.constant]);
  }

  /** The range of a form, narrowed by each term that this case has assumed a range for. */
  boundsOf(form: Form): Range {
    return this.assumed.reduce((bounds: Range, assumed) => {
      const other = this.expand(assumed, { through: "products" });
      const spread = ([leaf, factor]: [Term, bigint]): bigint =>
        (leaf.max - leaf.min) * (factor < 0n ? -factor : factor);
      const [widest] = [...form.leaves]
        .filter(([leaf]) => other.leaves.has(leaf))
        .sort((a, b) => Number(spread(b) - spread(a)));
      if (!widest) return bounds;
      // With f and c for the widest leaf's two coefficients, c form - f assumed no longer has that leaf.
      const sign = (other.leaves.get(widest[0]) as bigint) < 0n ? -1n : 1n;
      const [f, c] = [sign * widest[1], sign * (other.leaves.get(widest[0]) as bigint)];
      const rest = termOf(this.expand(sum([termOf(form), termOf(other)], [c, -f])));
      const { min, max } = sum([rest, assumed], [1n, f * power(other.shift)]);
      const divisor = c * power(form.shift);
      const floor = (value: bigint): bigint => (value < 0n ? -((divisor - 1n - value) / divisor) : value / divisor);
      return overlap(bounds, { min: -floor(-min), max: floor(max) });
    }, rangeOf(form));
  }
}
