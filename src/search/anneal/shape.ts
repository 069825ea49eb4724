import { toBits } from "../../math/bits.js";

export const WINDOW_BITS: number = 30;

/** A prefix that recurs over this many bits is structure rather than chance. */
const LEAST_REPEAT: number = 12;

/** What the annealer looks up about one exponent. Positions count from the low end, offsets from the high end. */
export class Shape {
  readonly length: number;
  /** The 30 bits from each position upwards. */
  readonly windows: Int32Array;
  /** The first one bit at or above each position. */
  readonly nextOne: Int32Array;
  /** For how many bits the exponent, read from each offset, repeats its own beginning. */
  readonly repeats: Int32Array;
  /** Whether it starts with a run of ones or a pattern, so that its prefixes make good digits. */
  readonly isSelfSimilar: boolean;
  /** The length of that run or pattern. */
  readonly regularLength: number;
  private readonly bits: Uint8Array;

  constructor(exponent: bigint) {
    this.bits = toBits(exponent);
    this.length = this.bits.length;
    this.windows = new Int32Array(this.length + 2 * WINDOW_BITS + 2);
    this.nextOne = new Int32Array(this.length + 1).fill(this.length);
    for (let position = this.length - 1; position >= 0; position--) {
      this.windows[position] = ((this.windows[position + 1] << 1) | this.bits[position]) & ((1 << WINDOW_BITS) - 1);
      this.nextOne[position] = this.bits[position] ? position : this.nextOne[position + 1];
    }
    this.repeats = zFunction(this.bits.toReversed());
    this.regularLength = this.repeats.reduce(
      (most, count, period) => (count >= period ? Math.max(most, period + count) : most),
      0,
    );
    const enough = Math.min(LEAST_REPEAT + Math.max(0, 24 - Math.clz32(this.length)), this.length >> 2);
    this.isSelfSimilar = this.repeats.some(
      (count, offset) => offset > 0 && count >= enough && this.onesAmongFirst(count) > 2,
    );
  }

  /** The value of the first `count` bits, up to 30 of them. */
  prefix(count: number): number {
    return this.windows[this.length - count];
  }

  /** The offset of the first one bit after the first `count` bits, or the length if there is none. */
  offsetOfOneAfter(count: number): number {
    let offset = count;
    while (offset < this.length && !this.bits[this.length - 1 - offset]) offset++;
    return offset;
  }

  private onesAmongFirst(count: number): number {
    let ones = 0;
    for (let offset = 0; offset < count && ones < 3; offset++) ones += this.bits[this.length - 1 - offset];
    return ones;
  }
}

/** Gusfield's Z algorithm. */
function zFunction(text: Uint8Array): Int32Array {
  const matches = new Int32Array(text.length + 1);
  for (let offset = 1, start = 0, end = 0; offset < text.length; offset++) {
    let count = offset < end ? Math.min(end - offset, matches[offset - start]) : 0;
    while (offset + count < text.length && text[count] === text[offset + count]) count++;
    matches[offset] = count;
    if (offset + count > end) [start, end] = [offset, offset + count];
  }
  return matches;
}
