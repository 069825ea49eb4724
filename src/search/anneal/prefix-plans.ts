import type { Shape } from "./shape.js";

/** The chain may stop this many bits short of the regular part's end, and leave them to the digits. */
export const MOST_SLACK: number = 12;
const NODES_PER_PLAN: number = 1500;

/**
 * Shortest ways from a dictionary's prefixes to the end of the exponent's leading run or pattern. Without them the
 * annealer could not change its longest prefix, as all the later steps would have to change at once.
 */
export class PrefixPlans {
  /** Nodes visited since the start. */
  work: number = 0;
  private readonly shape: Shape;
  private readonly known: Map<number, number[] | undefined> = new Map();
  private nodesLeft: number = 0;

  constructor(shape: Shape) {
    this.shape = shape;
  }

  /** For each step, how many places back its second operand is. */
  find(seeds: readonly number[], slack: number): number[] | undefined {
    const key = seeds.reduce((mask, length) => mask | (1 << (length - 1)), 0) * 16 + slack;
    if (!this.known.has(key)) this.known.set(key, this.deepen([...seeds], this.shape.regularLength - slack));
    return this.known.get(key);
  }

  private deepen(lengths: number[], target: number): number[] | undefined {
    this.nodesLeft = NODES_PER_PLAN;
    let plan: number[] | undefined;
    for (let steps = 0; !plan && this.nodesLeft > 0 && steps < 20; steps++) plan = this.descend(lengths, target, steps);
    this.work += NODES_PER_PLAN - this.nodesLeft;
    return plan;
  }

  private descend(lengths: number[], target: number, steps: number): number[] | undefined {
    const last = lengths[lengths.length - 1];
    if (last === target) return [];
    if (steps === 0 || --this.nodesLeft <= 0) return undefined;
    const offset = this.shape.offsetOfOneAfter(last);
    for (let back = 0; back < lengths.length; back++) {
      const operand = lengths[lengths.length - 1 - back];
      const length = offset + operand;
      if (length > target || this.shape.repeats[offset] < operand) continue;
      if (this.shape.offsetOfOneAfter(length) * 2 ** (steps - 1) < target) break;
      lengths.push(length);
      const rest = this.descend(lengths, target, steps - 1);
      lengths.pop();
      if (rest) return [back, ...rest];
    }
    return undefined;
  }
}
