// Tries every ascending chain. A shortest one reads each of its elements, which the rules below may assume. A step
// "doubles" if it doubles the element just before it; any other step adds at most the last two elements.

export interface Rules {
  /** The last step that does not double grows the chain by at most 3/2, and only the target's zeros follow it (Thurber, 1999). */
  readonly vertical: boolean;
  /** Where two more steps that do not double would fall short, solve for the one (Thurber's slant bound, a step further). */
  readonly slant: boolean;
  /** An element that nothing has read yet must still be added, in place of a doubling (Clift, 2011). */
  readonly unread: boolean;
}

export const ALL_RULES: Rules = { vertical: true, slant: true, unread: true };

const FILTER_MASK: number = (1 << 16) - 1;
/** What trying one sum counts as. The rules leave so few that this search can do with less time than the signed one. */
const WORK_PER_SUM: number = 16;

export class AscendingSearch {
  workLeft: number;
  private readonly target: number;
  private readonly rules: Rules;
  /** How many elements have these low bits. */
  private readonly filter: Uint8Array = new Uint8Array(FILTER_MASK + 1);
  private values: Float64Array = new Float64Array();
  /** For each depth: the least that its element may be, and what doubling from there to the end multiplies by. */
  private floors: Float64Array = new Float64Array();
  private growths: Float64Array = new Float64Array();
  /** A stack of the sums still to try. Bit k of an operand mask is the element k places back. */
  private sums: Float64Array = new Float64Array();
  private operands: Int32Array = new Int32Array();
  private found: number[] = [];

  constructor(target: number, work: number, rules: Rules = ALL_RULES) {
    this.target = target;
    this.rules = rules;
    this.workLeft = work;
  }

  /** The elements of a chain of at most this length. */
  find(length: number): number[] | undefined {
    const { target, rules } = this;
    let zeros = 0;
    while (target % 2 ** (zeros + 1) === 0) zeros++;
    const isBeforeAddition = (depth: number): boolean => target > 2 ** zeros && depth <= length - zeros - 2;
    this.values = new Float64Array(length + 1).fill(1, 0, 1);
    this.growths = this.values.map((_, depth) => 2 ** (length - depth));
    this.floors = this.growths.map(
      (growth, depth) => target / growth / (rules.vertical && isBeforeAddition(depth) ? 0.75 : 1),
    );
    [this.sums, this.operands] = [new Float64Array((length + 1) ** 3), new Int32Array((length + 1) ** 3)];
    this.filter.fill(0)[1] = 1;
    return length > 0 && this.extend(0, 1, 0) ? this.found : undefined;
  }

  /** Bit k of `unread` is set if nothing reads the element k places back. The stack is free from `first` on. */
  private extend(depth: number, unread: number, first: number): boolean {
    const { values, target, sums, operands, filter, rules } = this;
    const last = values[depth];
    const floor = Math.max(last + 1, this.floors[depth + 1]);
    const growth = this.growths[depth + 1];
    let end = first;
    for (let i = depth; i >= 0 && 2 * values[i] >= floor; i--) {
      for (let j = i; j >= 0 && values[i] + values[j] >= floor; j--) {
        const sum = values[i] + values[j];
        this.workLeft -= WORK_PER_SUM;
        if (sum === target) return this.succeed(depth, [sum]);
        if (sum > target || growth === 1) continue;
        if (rules.slant && (growth === 2 || (2 * sum + last) * growth < 4 * target)) {
          if (this.endsWithOneAddition(depth, sum, growth)) return true;
          continue;
        }
        // A sum that can be made in several ways counts as reading all their operands.
        let place = first;
        while (place < end && sums[place] !== sum) place++;
        if (place === end) operands[end++] = 0;
        sums[place] = sum;
        operands[place] |= (1 << (depth - i)) | (1 << (depth - j));
      }
    }
    for (let place = first; place < end && this.workLeft > 0; place++) {
      const sum = sums[place];
      const left = unread & ~operands[place];
      if (rules.unread && left !== 0 && (sum + values[depth - 31 + Math.clz32(left)]) * growth < 2 * target) continue;
      values[depth + 1] = sum;
      filter[sum & FILTER_MASK]++;
      if (this.extend(depth + 1, (left << 1) | 1, end)) return true;
      filter[sum & FILTER_MASK]--;
    }
    return false;
  }

  /** Whether the target is (sum * 2^a + y) * 2^b, for an earlier element y or for none. */
  private endsWithOneAddition(depth: number, sum: number, growth: number): boolean {
    for (let goal = this.target, most = 0.5 * sum * growth; goal > sum && most >= sum; goal *= 0.5, most *= 0.5) {
      // As y is at most the element that it is added to, only one a can serve.
      let doubled = most;
      while (doubled >= goal) doubled *= 0.5;
      const y = goal - doubled;
      let part = doubled;
      while (part > y && part > sum) part *= 0.5;
      if (part === y || (y < sum && this.has(y, depth)))
        return this.succeed(depth, [...doublings(sum, doubled), ...doublings(goal, this.target)]);
      if ((goal & 1) === 1) break;
    }
    return false;
  }

  private has(value: number, depth: number): boolean {
    return this.filter[value & FILTER_MASK] !== 0 && this.values.lastIndexOf(value, depth) >= 0;
  }

  private succeed(depth: number, ending: readonly number[]): true {
    this.found = [...this.values.subarray(0, depth + 1), ...ending];
    return true;
  }
}

function doublings(from: number, to: number): number[] {
  return from > to ? [] : [from, ...doublings(2 * from, to)];
}
