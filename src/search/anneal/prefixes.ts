// A chain of the exponent's own prefixes, each made of the one before it and an earlier one. For a leading run of ones
// this is a chain over run lengths, 2^(a + b) - 1 = (2^a - 1) * 2^b + (2^b - 1); a repeating pattern works the same way.
import type { ChainBuilder } from "../../chain/builder.js";
import type { Random } from "../../math/random.js";
import { type Dictionary, ENTRY_BITS } from "./dictionary.js";
import { MOST_SLACK, type PrefixPlans } from "./prefix-plans.js";
import type { Shape } from "./shape.js";

const CAPACITY: number = 40;

const ALL_DOUBLINGS: readonly number[] = Array(16).fill(0);

export class Prefixes {
  /** In bits, rising. The first `seeds` are dictionary entries, and the rest are built from them. */
  readonly lengths: Int32Array = new Int32Array(CAPACITY + ENTRY_BITS);
  seeds: number = 0;
  size: number = 0;
  /** What the annealer changes: for each step, how many places back its second operand is. */
  private choices: readonly number[] = [];
  private readonly operands: Int32Array = new Int32Array(CAPACITY + ENTRY_BITS);
  private readonly shape: Shape;

  constructor(shape: Shape) {
    this.shape = shape;
  }

  get steps(): number {
    return this.size - this.seeds;
  }

  get longest(): number {
    return this.lengths[this.size - 1];
  }

  copyFrom(other: Prefixes): void {
    this.choices = other.choices;
  }

  /** Follows the plan that ends `slack` bits short of the regular part's end. */
  plan(plans: PrefixPlans, slack: number): void {
    this.choices = plans.find([...this.lengths.subarray(0, this.seeds)], slack) ?? ALL_DOUBLINGS;
    this.follow();
  }

  /** Goes from the present seeds to where `previous` ended, or takes the shortest of a few plans that end nearby. */
  replan(plans: PrefixPlans, random: Random, previous?: Prefixes): void {
    const seeds = [...this.lengths.subarray(0, this.seeds)];
    let best =
      previous && plans.find(seeds, Math.max(0, Math.min(MOST_SLACK, this.shape.regularLength - previous.longest)));
    for (let draws = best ? 0 : 1 + random.below(4); draws > 0; draws--) {
      const plan = plans.find(seeds, random.below(1 + random.below(MOST_SLACK + 1)));
      if (plan && (!best || plan.length < best.length)) best = plan;
    }
    this.choices = best ?? ALL_DOUBLINGS;
  }

  mutate(random: Random): void {
    const choices = [...this.choices];
    const choose = (): number => (random.below(2) === 0 ? 0 : random.below(random.below(2) === 0 ? 3 : 12));
    for (let changes = 1 + random.below(3); changes > 0; changes--) {
      const kind = random.below(3);
      choices.splice(random.below(choices.length + 1), kind === 0 ? 0 : 1, ...(kind === 1 ? [] : [choose()]));
    }
    this.choices = choices.slice(0, CAPACITY);
  }

  get longestSeed(): number {
    return this.lengths[this.seeds - 1];
  }

  findSeeds(dictionary: Dictionary): void {
    this.seeds = 0;
    for (let length = 1; length <= Math.min(ENTRY_BITS, this.shape.length); length++) {
      const prefix = this.shape.prefix(length);
      if ((prefix & 1) === 1 && dictionary.has(prefix)) this.lengths[this.seeds++] = length;
    }
  }

  /** Follows the choices from the longest seed, and forgets those that do not fit the exponent. */
  follow(): void {
    const { shape, lengths } = this;
    this.size = this.seeds;
    this.choices = this.choices.filter((choice) => {
      const operand = Math.max(0, this.size - 1 - choice);
      const offset = shape.offsetOfOneAfter(lengths[this.size - 1]);
      if (shape.repeats[offset] < lengths[operand]) return false;
      this.operands[this.size] = operand;
      lengths[this.size++] = offset + lengths[operand];
      return true;
    });
  }

  /** The doublings of the last seed that the dictionary already holds. */
  sharedDoublings(dictionary: Dictionary): number {
    const seed = this.shape.prefix(this.longestSeed);
    const needed = Math.min(this.lengths[this.seeds], ENTRY_BITS) - this.longestSeed;
    let shared = 0;
    for (let count = 1; count <= needed; count++) if (dictionary.has(seed << count)) shared = count;
    return shared;
  }

  /** Returns each prefix's element. */
  buildInto(builder: ChainBuilder, dictionary: Dictionary): number[] {
    const { lengths, shape } = this;
    const elements: number[] = [];
    for (let i = 0; i < this.seeds; i++) elements.push(builder.indexOf(BigInt(shape.prefix(lengths[i]))));
    for (let i = this.seeds; i < this.size; i++) {
      const shared = i === this.seeds ? this.sharedDoublings(dictionary) : 0;
      const start = builder.indexOf(builder.values[elements[i - 1]] << BigInt(shared));
      elements.push(
        builder.add(builder.shift(start, lengths[i] - lengths[i - 1] - shared), elements[this.operands[i]]),
      );
    }
    return elements;
  }
}
