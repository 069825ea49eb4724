/** A seeded generator on 32-bit integers alone, so that every engine draws the same sequence. */
export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = Math.imul(seed + 1, 0x2c1b3c6d) ^ 0x5bd1e995;
  }

  /** A Weyl sequence through MurmurHash3's finaliser. */
  private next(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return (mixed ^ (mixed >>> 16)) >>> 2;
  }

  /** A number in [0, 1). */
  fraction(): number {
    return this.next() / 0x40000000;
  }

  /** An integer in [0, bound), for a bound far below 2^30. */
  below(bound: number): number {
    return this.next() % bound;
  }

  /** Close to an exponential variable with mean 1 / ln 2. Math.log is avoided, as engines round it differently. */
  exponential(): number {
    return Math.clz32(this.next() | 1) - 2 + this.fraction();
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }

  /** An integer in [0, bound). */
  bigintBelow(bound: bigint): bigint {
    let value = 0n;
    for (let reach = bound << 30n; reach > 0n; reach >>= 30n) value = (value << 30n) | BigInt(this.next());
    return value % bound;
  }
}
