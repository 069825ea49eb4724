import { countTrailingZeros } from "./digits.js";

const BUCKET_BITS: number = 5;
const CAPACITY: number = 4096;

/**
 * What the last accepted score says about moves: which digits it used, and where a new digit would have got further
 * than any that it had. Asking costs a small fraction of scoring, so the annealer asks about many moves and scores one.
 */
export class Guide {
  /** The entry that the chain's long run of doublings starts from. Its doublings cost nothing. */
  leader: number = 1;
  private readonly firstInBucket: Int32Array = new Int32Array(1 << BUCKET_BITS);
  private readonly nextInBucket: Int32Array = new Int32Array(CAPACITY);
  private readonly remainders: Int32Array = new Int32Array(CAPACITY);
  private readonly bitsToBeat: Int32Array = new Int32Array(CAPACITY);
  private readonly used: Int32Array = new Int32Array(CAPACITY);
  private states: number = 0;
  private terms: number = 0;

  reset(leader: number): void {
    this.leader = leader;
    this.firstInBucket.fill(-1);
    this.states = this.terms = 0;
  }

  /** A digit would gain from this state if it matched more than `bitsToBeat` low bits of the remainder. */
  noteState(remainder: number, bitsToBeat: number): void {
    if (this.states === CAPACITY) return;
    const bucket = remainder & ((1 << BUCKET_BITS) - 1);
    this.remainders[this.states] = remainder;
    this.bitsToBeat[this.states] = bitsToBeat;
    this.nextInBucket[this.states] = this.firstInBucket[bucket];
    this.firstInBucket[bucket] = this.states++;
  }

  noteTerm(odd: number): void {
    if (this.terms < CAPACITY) this.used[this.terms++] = Math.abs(odd);
  }

  /** The bits that an odd digit would gain, summed over the states. */
  gain(odd: number): number {
    let gain = 0;
    for (let state = this.firstInBucket[odd & ((1 << BUCKET_BITS) - 1)]; state >= 0; state = this.nextInBucket[state]) {
      gain += Math.max(0, countTrailingZeros((this.remainders[state] - odd) | (1 << 24)) - this.bitsToBeat[state]);
    }
    return gain;
  }

  uses(odd: number): number {
    let count = 0;
    for (let term = 0; term < this.terms; term++) count += Number(this.used[term] === odd);
    return count;
  }
}
