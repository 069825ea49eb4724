// For an exponent made of a few runs of ones: tries every chain over run lengths in which each length adds an earlier
// one to the last (Brauer, 1939), and covers the runs with those lengths.
import { ChainBuilder, type Term } from "../chain/builder.js";
import type { Chain } from "../chain/chain.js";
import { bitLength } from "../math/bits.js";
import type { Run } from "./outline.js";

interface Choice {
  readonly lengths: readonly number[];
  /** The place of the length that leads. At most one follows it, made from the doublings that it gets anyway. */
  readonly leader: number;
  readonly pieces: Uint16Array;
}

/** `runs` starts with the leading one. A unit of `work` is one cell of a table of piece counts. */
export function chainOverRunLengths(exponent: bigint, runs: readonly Run[], work: number): Chain {
  const longest = Math.max(...runs.map(({ length }) => length));
  const [leading, ...others] = runs;
  const lengths = [1];
  // pieces[k][n] is the fewest of the first k + 1 lengths that add up to n.
  const pieces = [Uint16Array.from({ length: longest + 1 }, (_, count) => count)];
  let best: Choice = { lengths: [1], leader: 0, pieces: pieces[0] };
  let bestCost = Number.POSITIVE_INFINITY;
  let workLeft = work;

  const consider = (leader: number): void => {
    const counts = pieces[lengths.length - 1];
    const cost = others.reduce(
      (sum, { length }) => sum + counts[length],
      lengths.length + counts[leading.length - lengths[leader]],
    );
    if (cost < bestCost) [best, bestCost] = [{ lengths: [...lengths], leader, pieces: counts.slice() }, cost];
  };
  const explore = (limit: number): void => {
    const depth = lengths.length - 1;
    const last = lengths[depth];
    consider(depth);
    for (let operand = depth; operand >= 0 && workLeft > 0; operand--) {
      const next = last + lengths[operand];
      if (depth + 1 + (32 - Math.clz32(Math.ceil(leading.length / next) - 1)) > limit) break;
      if (next > longest) continue;
      pieces[depth + 1] ??= new Uint16Array(longest + 1);
      addLength(pieces[depth], pieces[depth + 1], next);
      workLeft -= longest + 32;
      lengths.push(next);
      if (next <= leading.length) explore(limit);
      else if (last === leading.length) consider(depth);
      lengths.pop();
    }
  };
  for (let limit = 0; limit + others.length + 1 < bestCost && workLeft > 0; limit++) explore(limit);
  return build(bitLength(exponent), runs, best);
}

function addLength(before: Uint16Array, after: Uint16Array, length: number): void {
  after.set(before);
  for (let total = length; total < after.length; total++)
    after[total] = Math.min(after[total], after[total - length] + 1);
}

function build(bits: number, runs: readonly Run[], { lengths, leader, pieces }: Choice): Chain {
  const builder = new ChainBuilder();
  const elements = [0];
  for (let place = 1; place < lengths.length; place++) {
    const added = lengths[place] - lengths[place - 1];
    elements.push(builder.add(builder.shift(elements[place - 1], added), elements[lengths.indexOf(added)]));
  }
  const terms: Term[] = [];
  for (const { offset, length } of runs) {
    for (let rest = length; rest > 0; ) {
      const fits = (piece: number): boolean => piece <= rest && pieces[rest - piece] < pieces[rest];
      const place = terms.length === 0 ? leader : lengths.findLastIndex(fits);
      rest -= lengths[place];
      terms.push({ element: elements[place], shift: bits - offset - length + rest });
    }
  }
  return builder.finish(builder.sum(terms), "runs");
}
