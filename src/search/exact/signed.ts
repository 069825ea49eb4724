/** Tries every chain with subtractions. Two neighbours can be swapped unless the second reads the first, so only then may it be the smaller. */
export class SignedSearch {
  workLeft: number;
  private readonly target: number;
  private values: Float64Array = new Float64Array();
  /** The values already tried at each depth. */
  private tried: Float64Array[] = [];
  /** The least that the largest element may be at each depth. */
  private floors: number[] = [];
  private found: number = 0;

  constructor(target: number, work: number) {
    this.target = target;
    this.workLeft = work;
  }

  /** The elements of a chain of at most this length. */
  find(length: number): number[] | undefined {
    this.values = new Float64Array(length + 1).fill(1, 0, 1);
    this.tried = Array.from(this.values, (_, depth) => new Float64Array((depth + 1) * (depth + 2)));
    this.floors = Array.from(this.values, (_, depth) => this.target / 2 ** (length - depth));
    return this.extend(0, 1) ? [...this.values.subarray(0, this.found + 1)] : undefined;
  }

  private extend(depth: number, largest: number): boolean {
    const { values, target } = this;
    const last = values[depth];
    for (let i = depth; i >= 0; i--) {
      if (last + values[i] === target || Math.abs(last - values[i]) === target) {
        this.found = depth + 1;
        values[this.found] = target;
        return true;
      }
    }
    if (depth + 2 >= values.length) return false;

    const floor = this.floors[depth + 1];
    const tried = this.tried[depth];
    let count = 0;
    for (let i = depth; i >= 0; i--) {
      for (let j = i; j >= -i; j--) {
        const value = j >= 0 ? values[i] + values[j] : Math.abs(values[i] - values[-j - 1]);
        this.workLeft -= 2 * depth + count;
        if (value === 0 || Math.max(value, largest) < floor || (i < depth && value <= last)) continue;
        if (contains(values, depth + 1, value) || contains(tried, count, value)) continue;
        tried[count++] = values[depth + 1] = value;
        if (this.extend(depth + 1, Math.max(value, largest))) return true;
        if (this.workLeft <= 0) return false;
      }
    }
    return false;
  }
}

function contains(values: Float64Array, count: number, value: number): boolean {
  for (let i = 0; i < count; i++) if (values[i] === value) return true;
  return false;
}
