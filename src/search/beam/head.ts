import { ChainBuilder } from "../../chain/builder.js";
import type { Step } from "../../chain/chain.js";
import { range } from "../../math/bits.js";
import type { Random } from "../../math/random.js";
import { type Digit, DigitTable, digitsOfElement } from "./digit-table.js";

/** How many random sums are drawn for each one that is kept. */
const DRAWS: number = 12;

const MATCH_DRAWS: number = 100;
const SHORTEST_MATCH: bigint = 64n;

/** The beginning of a chain. Every value in it, however long, is a digit that later terms get for free. */
export class Head {
  readonly builder: ChainBuilder = new ChainBuilder();
  digits: Digit[] = [];
  private readonly signed: boolean;
  private readonly oddParts: Set<bigint> = new Set();
  private collected: number = 0;

  constructor(steps: readonly Step[], signed: boolean) {
    this.signed = signed;
    this.builder.append(steps);
  }

  table(): DigitTable {
    this.collect();
    return new DigitTable(this.digits);
  }

  /** Leaves an element out of the digits, so that it can be pruned. */
  ban(element: number): void {
    this.collect();
    this.digits = this.digits.filter((digit) => digit.element !== element);
  }

  keepOnly(elements: ReadonlySet<number>): void {
    this.collect();
    this.digits = this.digits.filter(({ element }, place) => place < (this.signed ? 2 : 1) || elements.has(element));
  }

  /** Spends one step on a new digit of at most `bits` bits, whose low bits are unlike those it has. */
  addDigit(random: Random, bits: number): void {
    this.collect();
    const { values } = this.builder;
    const short = range(0, values.length - 1).filter((element) => values[element] >> BigInt(bits) === 0n);
    const odd = this.digits.filter((digit) => digit.bits + digit.zeros <= bits).map(({ element }) => element);
    let best = { a: 0, b: 0, likeness: Number.POSITIVE_INFINITY };
    for (let draw = 0; draw < DRAWS; draw++) {
      const a = random.pick(random.below(2) === 0 ? odd : short);
      const b = random.pick(odd);
      const [{ words, odd: value }] = digitsOfElement(0, values[a] + values[b], false);
      const likeness = this.digits.reduce((sum, digit) => sum + sharedLowBits(words[0], digit.words[0]), 0);
      if (!this.oddParts.has(value) && likeness < best.likeness) best = { a, b, likeness };
    }
    this.builder.add(best.a, best.b);
  }

  /** Spends one step on a long digit that the exponent spells out, such as a run of ones. Returns whether it found one. */
  addMatchingDigit(random: Random, exponentBits: string): boolean {
    this.collect();
    const { values } = this.builder;
    for (let draw = 0; draw < MATCH_DRAWS; draw++) {
      const a = values.length - 1 - random.below(Math.min(values.length, 160));
      const b = random.pick(this.digits).element;
      const sum = values[a] + values[b];
      if (sum < SHORTEST_MATCH || (sum & 1n) === 0n || this.oddParts.has(sum)) continue;
      if (!exponentBits.includes(sum.toString(2), 1)) continue;
      this.builder.add(a, b);
      return true;
    }
    return false;
  }

  private collect(): void {
    for (const { values } = this.builder; this.collected < values.length; this.collected++) {
      const value = values[this.collected];
      if (value <= 0n || (this.collected > 0 && value === 2n * values[this.collected - 1])) continue;
      const digits = digitsOfElement(this.collected, value, this.signed);
      if (!this.oddParts.has(digits[0].odd)) this.digits.push(...digits);
      this.oddParts.add(digits[0].odd);
    }
  }
}

/** The largest power of two, up to 2^12, modulo which two words agree. */
function sharedLowBits(a: number, b: number): number {
  const differing = (a ^ b) | (1 << 12);
  return differing & -differing;
}
